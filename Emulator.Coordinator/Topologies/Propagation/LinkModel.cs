using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Coordinator.Topologies.Propagation;

/// <summary>
/// The propagation model. Given the sensors' positions, it says who hears whom, and with what packet reception ratio
/// (PRR).
/// </summary>
internal sealed class LinkModel
{
    private readonly Scenario _scenario;
    private readonly Deployment _deployment;
    private readonly double[]? _ranges;
    private readonly Shadowing? _shadowing;
    private readonly SinrPropagation? _sinr;

    /// <param name="scenario">A resolved scenario.</param>
    /// <param name="deployment">Its sensors.</param>
    /// <param name="attempt">Which of a generator's networks this is.</param>
    public LinkModel(Scenario scenario, Deployment deployment, int attempt = 0)
    {
        _scenario = scenario;
        _deployment = deployment;
        _shadowing = scenario.Radio.Model == RadioModel.LogNormal ? new Shadowing(scenario) : null;
        _sinr = scenario.Radio.Model == RadioModel.Sinr ? new SinrPropagation(scenario, deployment, Range) : null;
        _ranges = deployment.Ranges;
        if (_ranges is null && scenario.Topology.RangeSd > 0)
        {
            var rng = new CounterRng(scenario.Seed, $"ranges/{attempt}");
            _ranges = [.. Enumerable.Range(0, deployment.Ids.Length).Select(sensor => DrawRange(rng, sensor))];
        }
    }

    public bool HasOwnRanges => _ranges is not null;

    /// <summary>A sensor's range in metres, or 0 if links were measured and no range is given.</summary>
    public double Range(int sensor) => _ranges?[sensor] ?? _scenario.Topology.Range ?? 0;

    public bool HasInterference => _scenario.Radio.UsesAirtime;

    /// <summary>Whether a signal of that level can only ever interfere at a sensor.</summary>
    public bool IsTooWeakToLock(int sensor, int level) => _sinr!.IsTooWeakToLock(sensor, level);

    /// <summary>When links next change though no sensor moves.</summary>
    public SimTime NextChange(SimTime now) =>
        SimTime.Min(
            _sinr?.Fading?.NextChange(now) ?? SimTime.Never,
            _deployment.Trace?.NextChange(now) ?? SimTime.Never
        );

    /// <summary>Whether fading or a trace can ever give a pair a link, or under the SINR model a signal.</summary>
    public bool MayReachLater(int from, int to) =>
        _sinr?.MayReach(from, to)
        ?? _deployment.Trace?.ValuesOf(from, to).Any(probability => ToPrr(probability) is not null)
        ?? false;

    /// <summary>The links, and under the SINR model every signal that a receiver adds up.</summary>
    public (LinkTable Links, LinkTable? Signals) Build(Position[]? positions, SimTime now = default)
    {
        if (_sinr is null)
            return (BuildLinks(positions, now), null);
        LinkTable signals = _sinr.Signals(positions, now);
        return (signals.LevelsToPrrs((_, to, level) => ToPrr(_sinr.SuccessRate(to, level))), signals);
    }

    private LinkTable BuildLinks(Position[]? positions, SimTime now)
    {
        if (positions is null || _deployment.MeasuredLinks is not null)
        {
            return LinkTable.Of(
                _deployment.Ids.Length,
                from link in _deployment.At(now).MeasuredLinks
                let prr = ToPrr(link.Probability)
                where prr is not null
                select new Link(link.From, link.To, prr.Value)
            );
        }

        double maxReach = (_ranges?.Max() ?? Range(0)) * (_shadowing?.MaxReach ?? 1);
        var candidates = new LinkTable(UnitDisk.Neighbours(positions, maxReach), [], isSymmetric: true);
        if (_shadowing is not null)
            return candidates.Rewrite((from, to, _) => ShadowedPrr(positions, from, to), isSymmetric: _ranges is null);
        if (_ranges is null && _deployment.Medium is null)
            return candidates;
        return candidates.Rewrite((from, to, _) => UnitDiskPrr(positions[from], positions[to], Range(from)));
    }

    /// <summary>Draws a range from the normal distribution, again and again until the model can use it.</summary>
    private double DrawRange(CounterRng rng, int sensor)
    {
        TopologySettings topology = _scenario.Topology;
        double minRange = _sinr is null ? 0 : LinkBudget.ReferenceDistance;
        for (int draw = 0; ; draw++)
        {
            double range = Math.Round(topology.Range!.Value + (topology.RangeSd * rng.Normal(sensor, draw)), 6);
            if (range > minRange)
                return range;
        }
    }

    private int? ShadowedPrr(Position[] positions, int from, int to)
    {
        double distance = Math.Sqrt(positions[from].SquaredDistanceTo(positions[to]));
        return ToPrr(_shadowing!.Probability(from, to, distance / Range(from)));
    }

    private int? UnitDiskPrr(Position from, Position to, double range)
    {
        if (!UnitDisk.Reaches(from, to, range))
            return null;
        return ToPrr(_deployment.Medium?.Probability(from.SquaredDistanceTo(to) / (range * range)) ?? 1);
    }

    /// <summary>Scales a probability to an integer PRR, or returns null if it is too low to make a link.</summary>
    private int? ToPrr(double probability)
    {
        int prr = (int)Math.Round(probability * RegionLinks.PrrScale);
        return probability >= _scenario.Topology.MinPdr && prr > 0 ? prr : null;
    }
}
