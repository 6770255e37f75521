using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Results;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Metrics;

/// <summary>
/// Attributes cut-off sensors and missed deliveries to faults, and divides the run into the periods whose costs they
/// share. docs/faults.md defines each metric.
/// </summary>
/// <param name="truth">Tells which sensors are cut off.</param>
/// <param name="periods">Gets a new period whenever the faults that share the costs change.</param>
/// <param name="grace">How long a fault goes on sharing costs after its last change.</param>
internal sealed class FaultRecoveryTracker(GroundTruth truth, CostPeriods periods, SimTime grace)
{
    /// <summary>In the order in which the faults began.</summary>
    private readonly List<FaultRecord> _records = [];

    /// <summary>The records that can still change. A fault that recurs leaves many that cannot.</summary>
    private readonly List<FaultRecord> _live = [];

    /// <summary>Null if no fault has begun.</summary>
    public RecoveryTotal? Total =>
        _records.Count == 0
            ? null
            : new RecoveryTotal(
                SensorsCutOff: _records.SelectMany(record => record.EverCutOff).Distinct().Count(),
                DeliveriesMissed: _records.Sum(record => record.DeliveriesMissed)
            );

    public void Begin(Fault fault, long controlSent)
    {
        _records.Add(new FaultRecord(fault, controlSent));
        _live.Add(_records[^1]);
    }

    /// <summary>Called at each horizon, after its faults have taken effect and before its frames are counted.</summary>
    /// <param name="now">The horizon.</param>
    /// <param name="broadcast">The broadcast that is injected at it, if any.</param>
    public void Update(SimTime now, int? broadcast)
    {
        if (_records.Count == 0)
            return;
        _live.RemoveAll(record => record.HasRecovered && !IsOpen(record, now) && !record.Fault.CanCutOffAt(now));
        AttributeCutOffSensors(now);
        if (broadcast is { } number)
            _live.ForEach(record => record.Inject(number));
        if (broadcast is not null || _records[^1].Fault.Start == now)
            UpdatePeriod(now);
    }

    public void Add(in ClosedBroadcast broadcast)
    {
        var unrecovered = new List<FaultRecord>();
        foreach (FaultRecord record in _live)
        {
            if (record.Fault.Start <= broadcast.LastInjection && record.Add(broadcast))
                unrecovered.Add(record);
        }

        foreach (var (index, record) in unrecovered.Index())
            record.DeliveriesMissed += CostPeriods.Share(broadcast.DeliveriesMissed, unrecovered.Count, index);
    }

    public IReadOnlyList<RecoveryMetrics> Metrics(long controlSent) =>
        [.. _records.OrderBy(record => record.Fault.Number).Select(record => record.Metrics(controlSent))];

    /// <summary>A sensor that is newly cut off counts for the latest of the faults that can be the cause.</summary>
    private void AttributeCutOffSensors(SimTime now)
    {
        foreach (FaultRecord record in _live.Where(record => record.CutOff.Count > 0))
            record.CutOff.IntersectWith(record.Fault.CanCutOffAt(now) ? truth.CutOffByFaults : []);

        List<FaultRecord> causes = _live.FindAll(record => record.Fault.CanCutOffAt(now));
        if (causes.Count == 0)
            return;
        int[] newlyCutOff =
        [
            .. truth.CutOffByFaults.Where(sensor => !causes.Exists(cause => cause.CutOff.Contains(sensor))),
        ];
        foreach (FaultRecord cause in causes.Where(cause => cause.Fault.Start == causes[^1].Fault.Start))
            cause.AddCutOff(newlyCutOff);
    }

    /// <summary>If no fault is open, the last period goes on, so that every cost has a fault.</summary>
    private void UpdatePeriod(SimTime now)
    {
        FaultId[] open =
        [
            .. from record in _live
            where IsOpen(record, now)
            select new FaultId(record.Fault.Number, record.Fault.Occurrence),
        ];
        if (open.Length > 0)
            periods.Assign(now, open);
    }

    private bool IsOpen(FaultRecord record, SimTime now) =>
        now <= record.LastChange + grace || record.CutOff.Count > 0 || record.IsEndless || record.ImpairsForGood;
}
