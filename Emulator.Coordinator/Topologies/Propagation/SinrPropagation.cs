using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Coordinator.Topologies.Propagation;

/// <summary>
/// The received power between all pairs of sensors under the SINR model: log-distance path loss with shadowing, or
/// measured gains, and slow fading on top of either.
/// </summary>
internal sealed class SinrPropagation
{
    private static readonly int SaturationLevel = SinrConfig.ToLevel(OqpskErrors.SaturationDb);

    private readonly Scenario _scenario;
    private readonly Deployment _deployment;
    private readonly Func<int, double> _rangeOf;
    private readonly int[] _noiseLevels;
    private readonly int _floor;
    private readonly double[] _successRates;

    // The levels before fading, which change only if the sensors move.
    private MeanLevels? _mean;

    public SinrPropagation(Scenario scenario, Deployment deployment, Func<int, double> rangeOf)
    {
        _scenario = scenario;
        _deployment = deployment;
        _rangeOf = rangeOf;
        Fading = Fading.Of(scenario);
        _noiseLevels = [.. deployment.Ids.Select((_, id) => SinrTables.NoiseLevel(scenario.Radio, deployment, id))];
        _floor = SinrConfig.ToLevel(scenario.Radio.InterferenceFloorDb!.Value);
        int bits = LinkBudget.FrameBits(scenario);
        _successRates =
        [
            .. Enumerable
                .Range(-SaturationLevel, (2 * SaturationLevel) + 1)
                .Select(snr => OqpskErrors.FrameSuccessRate(SinrConfig.ToDb(snr), bits)),
        ];
    }

    public Fading? Fading { get; }

    /// <summary>Refuses sensors to which the model cannot give a received power.</summary>
    public static void Check(Scenario scenario, Deployment deployment)
    {
        if (deployment is { MeasuredLinks: not null, Gains: null })
        {
            throw new ScenarioException(
                "radio.model",
                "is `sinr`, which needs positions or signal strengths, and the topology's links have neither."
            );
        }

        if (
            deployment.MeasuredLinks is null
            && (deployment.Ranges?.Min() ?? scenario.Topology.Range) <= LinkBudget.ReferenceDistance
        )
        {
            throw new ScenarioException(
                "topology.range",
                "must be more than 1 m with `radio.model: sinr`, where no signal grows stronger within 1 m."
            );
        }
    }

    /// <summary>Every signal above the interference floor, with its level.</summary>
    public LinkTable Signals(Position[]? positions, SimTime now)
    {
        LinkTable unfaded = _deployment.Trace is { } trace ? Measured(trace.At(now)) : Unfaded(positions);
        if (Fading is null)
            return unfaded;
        Func<int, int, double> fadingDb = Fading.At(now);
        return unfaded.RewriteLevels(
            (from, to, level) =>
                level + SinrConfig.ToLevel(fadingDb(from, to)) is var faded && faded >= _noiseLevels[to] - _floor
                    ? faded
                    : null
        );
    }

    /// <summary>The probability that a data frame of that level arrives when nothing else is on the air.</summary>
    public double SuccessRate(int to, int level) =>
        _successRates[Math.Clamp(level - _noiseLevels[to], -SaturationLevel, SaturationLevel) + SaturationLevel];

    public bool IsTooWeakToLock(int to, int level) => level - _noiseLevels[to] < ErrorModel.MinLockSnr;

    /// <summary>Whether a signal is ever above the interference floor, if no sensor moves.</summary>
    public bool MayReach(int from, int to) =>
        _deployment.Trace?.ValuesOf(from, to).Any(gainDb => LevelOf(gainDb) >= MinMeanLevel(to))
        ?? Unfaded(_deployment.Positions).Has(from, to);

    private LinkTable Unfaded(Position[]? positions)
    {
        if (_mean is not { } mean || mean.Positions != positions)
        {
            _mean = mean = new MeanLevels(
                positions,
                _deployment.Gains is { } gains ? Measured(gains) : ByDistance(positions!)
            );
        }

        return mean.Table;
    }

    private int LevelOf(double gainDb) => SinrConfig.ToLevel(_scenario.Radio.TxPowerDbm!.Value + gainDb);

    /// <summary>The weakest level that fading can still lift above a receiver's floor.</summary>
    private int MinMeanLevel(int to) => _noiseLevels[to] - _floor - SinrConfig.ToLevel(Fading?.MaxDb ?? 0);

    private LinkTable Measured(IReadOnlyList<(int From, int To, double GainDb)> gains)
    {
        ILookup<int, (int To, int Level)> rows = gains
            .Select(link => (link.From, link.To, Level: LevelOf(link.GainDb)))
            .Where(link => link.Level >= MinMeanLevel(link.To))
            .ToLookup(link => link.From, link => (link.To, link.Level));
        return LinkTable.OfLevels([.. _noiseLevels.Select((_, sensor) => rows[sensor].Order().ToArray())]);
    }

    private LinkTable ByDistance(Position[] positions)
    {
        var shadowing = new Shadowing(_scenario);
        double exponent = _scenario.Radio.PathLossExponent!.Value;
        double atRangeDbm = LinkBudget.PowerAtRangeDbm(_scenario);
        IEnumerable<int> sensors = Enumerable.Range(0, positions.Length);
        double marginDb = atRangeDbm + shadowing.MaxOffsetDb - SinrConfig.ToDb(sensors.Min(MinMeanLevel) - 1);
        double reach = sensors.Max(_rangeOf) * Math.Pow(10, marginDb / (10 * exponent));

        var rows = new (int To, int Level)[positions.Length][];
        var row = new List<(int To, int Level)>();
        long total = 0;
        UnitDisk.ForEachNeighbourhood(positions, reach, (from, candidates) =>
        {
            double atOneMetreDbm = atRangeDbm + (10 * exponent * Math.Log10(_rangeOf(from)));
            row.Clear();
            foreach (int to in candidates)
            {
                double squared = Math.Max(
                    LinkBudget.ReferenceDistance,
                    positions[from].SquaredDistanceTo(positions[to])
                );
                int level = SinrConfig.ToLevel(
                    atOneMetreDbm - (5 * exponent * Math.Log10(squared)) + shadowing.OffsetDb(from, to)
                );
                if (level >= MinMeanLevel(to))
                    row.Add((to, level));
            }

            row.Sort();
            rows[from] = [.. row];
            CheckCount(total += row.Count);
        });
        return LinkTable.OfLevels(rows);
    }

    private static void CheckCount(long signals)
    {
        if (signals > UnitDisk.MaxLinks)
        {
            throw new ScenarioException(
                "radio.interference_floor_db",
                $"leaves more than {UnitDisk.MaxLinks:N0} signals between sensors. Lower it, or the range."
            );
        }
    }

    private sealed record MeanLevels(Position[]? Positions, LinkTable Table);
}
