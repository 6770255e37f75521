using Emulator.Coordinator.Checks;
using Emulator.Coordinator.Diagnosis;
using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Timelines;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Runs;

/// <summary>
/// Merges the regions' reports into one order that no split can change, and feeds them to the trackers and checks.
/// </summary>
internal sealed class ResultCollector
{
    private readonly Scenario _scenario;
    private readonly Network _network;
    private readonly NetworkDynamics _dynamics;
    private readonly GroundTruth _truth;
    private readonly SensorEventRouter _router;
    private readonly HistoryRecorder? _histories;
    private readonly ReadingRecorder? _readingHistories;
    private int[] _cutOff = [];

    public ResultCollector(RunSetup setup, NetworkDynamics dynamics, GroundTruth truth, RunObserver observer)
    {
        _scenario = setup.Scenario;
        _network = setup.Network;
        _dynamics = dynamics;
        _truth = truth;
        Metrics = new RunMetrics(_scenario, _network, truth, new CostPeriods(setup.PeriodStarts));
        Reach = new ReachTracker(_network, dynamics, truth, setup.MovementPeriodS);
        TimelineRecorder? timeline = setup.KeepsTimeline
            ? new TimelineRecorder(_scenario, _network, dynamics, truth, setup.Trace, Metrics.Readings)
            : null;
        Rows = new RowPublisher(observer, timeline, Metrics.Broadcasts, new InjectionSchedule(_scenario));
        Traffic = new TrafficSource(_scenario, _network, dynamics, truth);
        Checks = new CheckRunner(_scenario, _network, dynamics, truth, Traffic, Rows.Publish);
        Traces = new TraceMerger(Rows);
        if (setup.Explains is { } only)
        {
            _readingHistories = _scenario.Traffic.Collects
                ? new ReadingRecorder(_scenario, _network, truth, only)
                : null;
            _histories = new HistoryRecorder(_scenario, _network, dynamics, only, _readingHistories);
        }

        _router = new SensorEventRouter(_network, truth, Metrics, Checks, Rows, _histories);
    }

    public RunMetrics Metrics { get; }

    public ReachTracker Reach { get; }

    public TrafficSource Traffic { get; }

    public CheckRunner Checks { get; }

    public RowPublisher Rows { get; }

    public TraceMerger Traces { get; }

    public ulong Digest { get; private set; }

    /// <summary>Records that a fault begins or ends at the horizon that is about to be granted.</summary>
    public void RecordFault(SimTime now, FaultChange change)
    {
        var (fault, begins, sensors, isTransition) = change;
        if (!fault.HasTransitions || sensors.Count > 0)
            Rows.Defer(now, begins ? "fault" : "fault-end", Ids(sensors), fault.Kind, fault.Number);
        if (isTransition)
            return;
        Rows.Timeline?.Add(fault, begins);
        _histories?.AddFault(fault);
        if (begins)
            Metrics.Recovery.Begin(fault, Metrics.ControlSent);
    }

    /// <summary>Records which sensors a fault or a movement has just cut off from the source, or reconnected.</summary>
    public void RecordCutOffSensors(SimTime now)
    {
        int[] before = _cutOff;
        _cutOff = [.. _truth.CutOff];
        if (Ids(_cutOff.Except(before)) is [_, ..] lost)
            Rows.Defer(now, "cut-off", lost);
        if (Ids(before.Except(_cutOff).Where(_truth.CanBeReached)) is [_, ..] reconnected)
            Rows.Defer(now, "reconnected", reconnected);
    }

    /// <summary>Takes in what all regions reported for one horizon.</summary>
    public void AddReports(Advance advance, IReadOnlyList<HorizonReport> reports)
    {
        Rows.PublishDeferred();
        _histories?.Add(advance);
        _readingHistories?.Add(advance, reports);

        // The source comes last in each instant, so that a backbone which settles then has all its roles.
        ILookup<bool, SensorEvent> byIsFaultEffect = reports
            .SelectMany(report => report.Events)
            .OrderBy(each => (each.Time, each.Sensor.Index == _network.Source, each.Sensor.Index))
            .ToLookup(each => IsFaultEffect(each, advance.From));

        // A sensor that a fault kills at the moment of an injection is not expected to receive that broadcast.
        foreach (SensorEvent sensorEvent in byIsFaultEffect[true])
            _router.Route(sensorEvent);
        MarkDrained(advance, byIsFaultEffect[true]);
        Metrics.Recovery.Update(advance.From, advance.Inject?.Number);
        if (advance.Inject is not null)
            Inject(advance.Origin?.Index ?? _network.Source, advance.From);
        Metrics.Readings?.Add(advance, reports);
        foreach (HorizonReport report in reports)
            Metrics.Add(advance.From, report);
        foreach (SensorEvent sensorEvent in byIsFaultEffect[false])
            _router.Route(sensorEvent);

        if (reports[0].Trace is not null)
            Traces.PublishUntil(reports[0].Reached);

        CloseBroadcasts(reports[0].Reached);
        CloseHistories(reports[0].Reached, isEnd: false);
        Reach.Update(reports[0].Reached);
        Digest = reports.Aggregate(0UL, (sum, report) => sum + report.Digest);
        Rows.Timeline?.EndHorizon(advance, reports, Metrics.Broadcasts.Sent, Metrics.Ledger.Frames);
    }

    public void AddTrace(TraceReport report, int regions)
    {
        if (_histories is null)
            Traces.Add(report, regions);
        else
            _histories.Add(report.Trace);
    }

    public void DetectPartition(SimTime now)
    {
        if (!Metrics.Lifetimes.DetectPartition(now, Metrics.Broadcasts.Sent))
            return;
        Rows.Publish(now, "partition", Ids(_truth.Partitioned), _truth.Alive == 1 ? "only the source is alive" : null);
        Rows.Timeline?.ExplainPartition(Ids(_truth.PartitionBlockers()));
    }

    public RunResult BuildResult(
        Ending ending,
        SimTime now,
        IReadOnlyList<FinalStateReport>? reports,
        Execution execution
    )
    {
        // A run that ends early leaves broadcasts open. They count as far as they came, and are not checked.
        foreach (ClosedBroadcast closed in Metrics.Broadcasts.Close(SimTime.Never))
        {
            Metrics.Lifetimes.Add(closed);
            Rows.Publish(closed);
        }

        CloseHistories(now, isEnd: true);
        return new RunResultBuilder(_scenario, _network, _dynamics, _truth, this).Build(
            ending,
            now,
            reports,
            execution
        );
    }

    private bool IsFaultEffect(in SensorEvent sensorEvent, SimTime horizon) =>
        sensorEvent.Kind is SensorEventKind.CannotRelay or SensorEventKind.Died
        && sensorEvent.Time == horizon
        && _dynamics.LastChange == horizon;

    private void MarkDrained(Advance advance, IEnumerable<SensorEvent> faultEffects)
    {
        IEnumerable<SensorId> drained = advance
            .Faults.Where(fault => fault.Kind == SensorFaultKind.Drain)
            .Select(fault => fault.Sensor);
        IEnumerable<SensorId> weakened = faultEffects
            .Where(each => each.Kind == SensorEventKind.CannotRelay)
            .Select(each => each.Sensor);
        foreach (SensorId sensor in weakened.Intersect(drained))
            _truth.MarkDrained(sensor.Index);
    }

    private void Inject(int origin, SimTime now)
    {
        Audience audience = Traffic.AudienceOf(origin);
        Metrics.Audiences.Inject(origin);
        Metrics.Broadcasts.Inject(
            new Injection(
                audience,
                Checks.MustMakeProgress(audience),
                Checks.ExpectedReceivers(origin),
                Metrics.ControlSent,
                Metrics.Backbones.OpenElection,
                origin
            )
        );
        _histories?.Inject(Metrics.Broadcasts.Sent, origin);
        if (Metrics.Readings is not { } readings)
            return;
        readings.BeginInterval(Traffic.Down);
        _router.UseBackbone(Metrics.Broadcasts.Sent, now);
    }

    private void CloseBroadcasts(SimTime now)
    {
        foreach (ClosedBroadcast closed in Metrics.Broadcasts.Close(now))
        {
            Metrics.Add(closed);
            Rows.Publish(closed);
            Checks.CheckBroadcast(closed);
        }
    }

    private void CloseHistories(SimTime now, bool isEnd)
    {
        foreach (MissAnalysis analysis in _histories?.Close(now, isEnd) ?? [])
            Rows.Observer.OnHistory(analysis);
        foreach (ReadingExplainer readings in _readingHistories?.Close(now, isEnd) ?? [])
            Rows.Observer.OnHistory(readings);
    }

    private string[] Ids(IEnumerable<int> sensors) => [.. sensors.Select(_network.Id)];
}
