using System.Collections.Immutable;
using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Runs;

/// <summary>
/// The coordinator's decisions. At each horizon it takes in the regions' reports, judges whether the run is over, and
/// says what comes next. It knows nothing of actors or of the wall clock.
/// </summary>
internal sealed class RunState
{
    private readonly RunSetup _setup;
    private readonly TrafficSettings _traffic;
    private readonly NetworkDynamics _dynamics;
    private readonly ResultCollector _results;
    private Advance? _granted;
    private Ending? _ending;
    private int[] _cutOff = [];

    public RunState(RunSetup setup, RunObserver observer)
    {
        _setup = setup;
        _traffic = setup.Scenario.Traffic;
        _dynamics = new NetworkDynamics(setup);
        _results = new ResultCollector(setup, _dynamics) { Observer = observer };
    }

    /// <summary>Who gets the rows from now on.</summary>
    public RunObserver Observer
    {
        get => _results.Observer;
        set => _results.Observer = value;
    }

    /// <summary>Everything before this has happened.</summary>
    public SimTime Now { get; private set; }

    public ulong Digest => _results.Digest;

    /// <summary>The links that the regions must have for the horizon that was granted last.</summary>
    public LinkTable Links => _dynamics.InterferenceLinks;

    public RunProgress Progress => _results.Progress;

    private SimTime NextInjection =>
        _ending is null ? _traffic.Interval * (_results.Broadcasts.Sent + 1) : SimTime.Never;

    /// <summary>The last broadcast gets its deadline like any other.</summary>
    private SimTime End => _ending is null ? SimTime.Never : _results.Broadcasts.AllClosedAt;

    /// <summary>
    /// The next horizon: the next injection, fault or step of movement. Null if the run is over. Nothing is announced
    /// until <see cref="AddReports"/>, so a horizon that is never reached leaves no trace.
    /// </summary>
    public Advance? NextHorizon()
    {
        if (_results.Checks.ProtocolFailed || Now < _granted?.Until || Now >= SimTime.Min(End, _setup.InterruptAt))
            return null;
        ImmutableArray<SensorFault> sensorFaults = [];
        if (Now == _dynamics.NextChange)
        {
            sensorFaults = _dynamics.AdvanceTo(
                Now,
                _results.GroundTruth.IsUp,
                _results.Backbones.CurrentRelays,
                RecordFault
            );
            _results.GroundTruth.Invalidate();
            RecordCutOffSensors();
        }

        bool injects = Now == NextInjection;
        SimTime until = SimTime.Min(
            SimTime.Min(injects ? Now + _traffic.Interval : NextInjection, _dynamics.NextChange),
            SimTime.Min(End, _setup.InterruptAt)
        );
        return _granted = new Advance(
            Now,
            until,
            injects ? new Broadcast(_results.Broadcasts.Sent + 1) : null,
            _dynamics.Conditions,
            sensorFaults,
            _results.Timeline?.WantsSamples == true
        );
    }

    /// <summary>Takes in what all regions reported for the horizon that was granted last.</summary>
    public void AddReports(IReadOnlyList<HorizonReport> reports)
    {
        Now = reports[0].Reached;
        _results.AddReports(_granted!, reports);

        // Partition and the end are decided only when the last broadcast has done its work.
        if (Now != NextInjection && Now < End)
            return;
        Population population = _results.DetectPartition(Now);
        _ending ??= _results.Checks.MustStop
            ? Ending.Violation
            : StopCondition.Evaluate(_traffic, population, _results.Broadcasts.Sent);
    }

    public void Abandon(HandlerTimedOut stuck) => _results.Checks.ReportStuck(stuck);

    /// <summary>Closes the books where they stand.</summary>
    /// <param name="finalStates">The sensors' final state, or null if the regions were lost or never started.</param>
    /// <param name="execution">What the wall clock saw.</param>
    public RunResult Finish(IReadOnlyList<FinalStateReport>? finalStates, Execution execution) =>
        _results.BuildResult(
            _results.Checks.ProtocolFailed ? Ending.Violation
                : Now >= End && finalStates is not null ? _ending!.Value
                : Ending.Interrupted,
            Now,
            finalStates,
            execution
        );

    private void RecordFault(Fault fault, bool begins)
    {
        _results.Defer(
            new EventRow(
                Now.Seconds,
                _results.Broadcasts.Sent,
                begins ? "fault" : "fault-end",
                Ids(fault.Sensors),
                fault.Kind
            )
            {
                Fault = fault.Number,
            }
        );
        _results.Timeline?.Add(fault, begins);
        if (begins)
            _results.Recovery.Begin(fault, _results.ControlSent);
    }

    private void RecordCutOffSensors()
    {
        int[] before = _cutOff;
        _cutOff = [.. _results.GroundTruth.CutOff];
        foreach (
            var (name, sensors) in (ReadOnlySpan<(string, string[])>)
                [
                    ("cut-off", Ids(_cutOff.Except(before))),
                    ("reconnected", Ids(before.Except(_cutOff).Where(_results.GroundTruth.CanBeReached))),
                ]
        )
        {
            if (sensors.Length > 0)
                _results.Defer(new EventRow(Now.Seconds, _results.Broadcasts.Sent, name, sensors));
        }
    }

    private string[] Ids(IEnumerable<int> sensors) => [.. sensors.Select(_setup.Network.Id)];
}
