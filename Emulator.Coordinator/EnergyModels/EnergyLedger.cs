using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.EnergyModels;

/// <summary>Sums the frames sent and the energy spent, as the regions report them. Energy is in quanta.</summary>
internal sealed class EnergyLedger(Network network, EnergySettings energy)
{
    private readonly Int128 _initial = Sum(Enumerable.Range(0, network.Count), sensor =>
        network.InitialEnergy(sensor, energy).Quanta
    );
    private readonly SortedDictionary<string, KindTotals> _byKind = new(StringComparer.Ordinal);
    private FrameTotals _data;
    private FrameTotals _control;
    private Int128 _idle;
    private Int128 _drained;
    private double? _radioOnShare;

    public double ShareSpent => _initial == 0 ? 0 : (double)Spent / (double)_initial;

    public FrameMetrics Frames => new(Counts(_data), Counts(_control));

    public IReadOnlyDictionary<string, KindMetrics> FramesByKind =>
        new OrderedDictionary<string, KindMetrics>(
            from kind in _byKind
            let totals = kind.Value.Totals
            where totals.Sent > 0
            select KeyValuePair.Create(
                kind.Key,
                new KindMetrics(totals.Sent, totals.Bytes, totals.Heard, energy.ToUnits(totals.Spent))
            )
        );

    public EnergyMetrics Energy =>
        new(
            energy.ToUnits(_initial),
            energy.ToUnits(Spent),
            energy.ToUnits(_initial - Spent),
            energy.ToUnits(_data.Spent),
            energy.ToUnits(_control.Spent),
            energy.ToUnits(_idle),
            energy.ToUnits(_drained),
            _radioOnShare
        );

    private Int128 Spent => _data.Spent + _control.Spent + _idle + _drained;

    public void Add(HorizonReport report)
    {
        foreach (KindTotals kind in report.Frames)
        {
            FrameTotals before = _byKind.TryGetValue(kind.Kind, out KindTotals? known) ? known.Totals : default;
            _byKind[kind.Kind] = kind with { Totals = before + kind.Totals };
        }

        _data += report.Data;
        _control += report.Control;
        _idle += report.Idle;
        _drained += report.Drained;
    }

    /// <summary>
    /// Checks that energy is conserved. Batteries and spending are counted separately, so a bug in the emulator shows
    /// here and not in a published number.
    /// </summary>
    public void Audit(IReadOnlyList<FinalStateReport> reports)
    {
        _radioOnShare = RadioOnShare(reports);
        _idle += Sum(reports, report => report.Idle);
        Int128 left = Sum(reports.SelectMany(report => report.Sensors), sensor => sensor.Battery.Quanta);
        if (Spent + left != _initial)
        {
            throw new InvalidOperationException(
                $"The ledger does not balance: {_initial} quanta at the start, {Spent} spent and {left} left."
            );
        }
    }

    /// <summary>The batteries' radio-on time, as a share of the time for which they were running.</summary>
    private double? RadioOnShare(IReadOnlyList<FinalStateReport> reports)
    {
        IEnumerable<SensorFinalState> sensors = reports
            .SelectMany(report => report.Sensors)
            .Where(sensor => network.HasBattery(sensor.Id.Index));
        Int128 uptime = Sum(sensors, sensor => sensor.Uptime.Microseconds);
        return uptime == 0 ? null : (double)Sum(sensors, sensor => sensor.RadioOn.Microseconds) / (double)uptime;
    }

    private static Int128 Sum<T>(IEnumerable<T> items, Func<T, Int128> quantaOf) =>
        items.Aggregate(Int128.Zero, (sum, item) => sum + quantaOf(item));

    private static FrameCounts Counts(FrameTotals totals) =>
        new(totals.Sent, totals.Heard, totals.Bytes, totals.Lost, totals.Collided, totals.Dropped);
}
