using System.Collections.Immutable;
using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Runs;

/// <summary>
/// The coordinator's decisions, with no actor and no wall clock. A horizon is a virtual time at which all regions stop
/// and report. At each one this class takes in their reports, decides whether the run is over, and picks the next.
/// </summary>
internal sealed class RunState
{
    private readonly RunSetup _setup;
    private readonly InjectionSchedule _schedule;
    private readonly NetworkDynamics _dynamics;
    private readonly GroundTruth _truth;
    private readonly ResultCollector _results;
    private Advance? _granted;

    /// <summary>Why traffic has stopped, or null while it goes on.</summary>
    private Ending? _ending;

    public RunState(RunSetup setup, RunObserver observer)
    {
        _setup = setup;
        _schedule = new InjectionSchedule(setup.Scenario);
        _dynamics = new NetworkDynamics(setup.Scenario, setup.Network, setup.Legs, setup.MovementPeriodS);
        _truth = new GroundTruth(setup.Network, _dynamics);
        _results = new ResultCollector(setup, _dynamics, _truth, observer);
        if (setup.Network.Participants > setup.Network.Reachable)
            _results.RecordCutOffSensors(SimTime.Zero);
    }

    /// <summary>The observer that gets the rows from now on.</summary>
    public RunObserver Observer => _results.Rows.Observer;

    /// <summary>Everything before this time has happened.</summary>
    public SimTime Now { get; private set; }

    public RunSetup Setup => _setup;

    public ulong Digest => _results.Digest;

    /// <summary>The links that the regions must have for the horizon that was granted last.</summary>
    public LinkTable Links => _dynamics.InterferenceLinks;

    public Position[]? Positions => _dynamics.Positions;

    public RunProgress Progress =>
        new(Sent, _truth.Alive, _results.Metrics.Backbones.Builds, _results.Metrics.Ledger.ShareSpent);

    public CostPeriods Periods => _results.Metrics.Periods;

    private int Sent => _results.Metrics.Broadcasts.Sent;

    /// <summary>Once traffic has stopped, the run goes on until the last broadcast's deadline.</summary>
    private SimTime End => _ending is null ? SimTime.Never : _results.Metrics.Broadcasts.AllClosedAt;

    /// <summary>
    /// The command that takes the regions to the next injection, fault or step of movement, or null if the run is over.
    /// Nothing is published until <see cref="AddReports"/>, so a horizon that is never reached leaves no trace.
    /// </summary>
    public Advance? NextHorizon()
    {
        SimTime stop = SimTime.Min(End, _setup.InterruptAt);
        bool wasHalted = Now < _granted?.Until;
        if (_results.Checks.ProtocolFailed || wasHalted || Now >= stop)
            return null;

        ImmutableArray<SensorFault> sensorFaults = Now == _dynamics.NextChange ? ApplyChanges() : [];
        Broadcast? broadcast = Now == InjectionTime(Sent + 1) ? new Broadcast(Sent + 1) : null;
        SimTime nextInjection = InjectionTime(broadcast is null ? Sent + 1 : Sent + 2);
        SimTime nextChange = SimTime.Min(_dynamics.NextChange, Periods.NextStartAfter(Now));
        SimTime until = SimTime.Min(SimTime.Min(nextInjection, nextChange), stop);
        bool wantsSamples = _results.Rows.Timeline?.WantsSamples == true;
        _granted = new Advance(Now, until, broadcast, _dynamics.Conditions, sensorFaults, wantsSamples)
        {
            Origin = broadcast is null ? null : _results.Traffic.DrawOrigin(broadcast.Number),
            Readings = _ending is null ? _results.Traffic.TakeReadings(until) : null,
        };
        return _granted;
    }

    /// <summary>Takes in what all regions reported for the horizon that was granted last.</summary>
    public void AddReports(IReadOnlyList<HorizonReport> reports)
    {
        Now = reports[0].Reached;
        _results.AddReports(_granted!, reports);

        // Partition and the end are decided only between broadcasts, when the last one has had its interval.
        if (Now != InjectionTime(Sent + 1) && Now < End)
            return;
        _results.DetectPartition(Now);
        Population population = _results.Metrics.Lifetimes.Population;
        _ending ??= _results.Checks.MustStop
            ? Ending.Violation
            : StopCondition.Evaluate(_setup.Scenario.Traffic, population, Sent, _schedule.IsOutOfTime(Sent));

        // No battery will be spent any more, so a run that waits for that would never end.
        bool isStill = _results.Reach.IsSourceAloneForGood || _results.Traffic.IsExhausted;
        if (_setup.Scenario.Traffic.IsOpenEnded && isStill)
            _ending ??= Ending.Partition;
    }

    /// <summary>Takes in a part of one region's trace. It comes before that horizon's reports.</summary>
    public void AddTrace(TraceReport trace, int regions) => _results.AddTrace(trace, regions);

    /// <summary>Publishes from now on in place of a state whose regions were lost at the same time.</summary>
    public void TakeOverFrom(RunState lost)
    {
        _results.Rows.Observer = lost.Observer;
        _results.Traces.PublishedUntil = lost._results.Traces.PublishedUntil;
    }

    public void Abandon(HandlerTimedOut timeout) => _results.Checks.ReportStuck(timeout);

    /// <summary>Builds the result of the run as far as it has come.</summary>
    /// <param name="finalStates">The sensors' final states, or null if the regions were lost or never started.</param>
    /// <param name="execution">The wall-clock measurements.</param>
    public RunResult Finish(IReadOnlyList<FinalStateReport>? finalStates, Execution execution)
    {
        Ending ending = Now >= End && finalStates is not null ? _ending!.Value : Ending.Interrupted;
        return _results.BuildResult(
            _results.Checks.ProtocolFailed ? Ending.Violation : ending,
            Now,
            finalStates,
            execution
        );
    }

    private SimTime InjectionTime(int broadcast) => _ending is null ? _schedule.TimeOf(broadcast) : SimTime.Never;

    /// <summary>Applies the faults and the movement that are due now.</summary>
    private ImmutableArray<SensorFault> ApplyChanges()
    {
        ImmutableArray<SensorFault> sensorFaults = _dynamics.AdvanceTo(
            Now,
            _truth.IsUp,
            _results.Metrics.Backbones.CurrentRelays,
            change => _results.RecordFault(Now, change)
        );
        _truth.Invalidate();
        _results.RecordCutOffSensors(Now);
        return sensorFaults;
    }
}
