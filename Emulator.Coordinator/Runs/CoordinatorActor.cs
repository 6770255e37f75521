using System.Globalization;
using Akka.Actor;
using Akka.Event;
using Emulator.Coordinator.Partitioning;
using Emulator.Coordinator.Results;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Runs;

/// <summary>
/// Places the regions, grants them one horizon after another, and ends the run. It never assigns a role, and no frame
/// passes through it. It recovers from lost regions by deterministic replay: the run starts again on new regions, and
/// its rows are discarded until it has caught up, so that nothing is reported twice. A run with faults is followed by
/// its <see cref="FaultFreeTwin"/> on the same placement.
/// </summary>
internal sealed class CoordinatorActor(RunState start, RunHost host, TaskCompletionSource<RunResult> outcome)
    : UntypedActor,
        IWithTimers
{
    /// <summary>
    /// How long an interrupted run may take to reach its next horizon, where no broadcast is in flight.
    /// </summary>
    private static readonly TimeSpan GraceBeforeHalt = TimeSpan.FromSeconds(1);

    private readonly ILoggingAdapter _log = Context.GetLogger();
    private readonly List<RegionReport> _reports = [];
    private IActorRef _placement = ActorRefs.Nobody;
    private Capacity _capacity = new(Regions: 0);
    private Usage _usage = new(Workers: []);
    private EarlyStop _earlyStop = new(start.Setup.Lookahead);
    private SimTime _horizon;
    private int _repeats;
    private bool _isInterrupted;

    /// <summary>The state of the run up to the last row that the observer got.</summary>
    private RunState _reported = start;

    /// <summary>
    /// The state of the present regions, or null until they are ready. It lags behind during a replay.
    /// </summary>
    private RunState? _current;
    private RegionPlanBuilder? _plans;

    /// <summary>Set once the first run has ended and its twin has begun.</summary>
    private FaultFreeTwin? _twin;

    public ITimerScheduler Timers { get; set; } = null!;

    private int Recoveries => Math.Max(0, _capacity.Attempt - _repeats - (_twin is null ? 1 : 2));

    protected override void PreStart() => _placement = Context.ActorOf(host.Placement, "placement");

    protected override void PostStop() =>
        outcome.TrySetException(new InvalidOperationException("The coordinator stopped before the run ended."));

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(
            exception =>
            {
                outcome.TrySetException(exception.GetBaseException());
                return Directive.Stop;
            },
            loggingEnabled: false
        );

    protected override void OnReceive(object message)
    {
        if (outcome.Task.IsCompleted)
            return;

        // Warnings and violations are worded on this thread, and must not depend on the culture of the process.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            Handle(message);
        }
        catch (Exception exception)
        {
            outcome.TrySetException(exception);
        }
    }

    private void Handle(object message)
    {
        switch (message)
        {
            case HandlerTimedOut timeout:
                _reported.Abandon(timeout);
                Finish(finalStates: null);
                break;
            case TraceReport trace:
                // Its region goes on while this part is written, and waits if its next is full before that.
                if (trace.IsFull)
                    _placement.Tell(new TraceTaken(trace.Region));
                _current?.AddTrace(trace, _capacity.Regions);
                break;
            case RegionReport report:
                if ((report as HorizonReport)?.LastTrace() is { } last)
                    _current?.AddTrace(last, _capacity.Regions);
                _reports.Add(report);
                if (_reports.Count == _capacity.Regions)
                    OnAllReported();
                else if (report is RegionPaused { Failure: not null })
                    _placement.Tell(new Halt());
                break;
            case Capacity capacity:
                PlaceRegions(capacity);
                break;
            case Usage usage:
                _usage = usage;
                break;
            case RegionsLost when !_isInterrupted:
                _reports.Clear();
                _current = null;
                break;
            case PlacementFailed failed:
                Finish(finalStates: null, failed.Reason);
                break;
            case Interrupt when _current == _reported:
                _isInterrupted = true;
                Timers.StartSingleTimer(nameof(Halt), new Halt(), GraceBeforeHalt);
                break;
            case Interrupt or RegionsLost:
                Finish(finalStates: null);
                break;
            case Halt halt:
                _placement.Tell(halt);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void PlaceRegions(Capacity capacity)
    {
        _capacity = capacity;
        RunSetup setup = _reported.Setup;
        _plans = new RegionPlanBuilder(setup.Scenario, setup.Network, setup.TraceFilter, capacity.Regions);
        _log.Info(
            "Placing {Sensors} sensors in {Regions} regions, on the {Dispatcher} dispatcher",
            setup.Network.Participants,
            capacity.Regions,
            setup.Dispatcher
        );
        IEnumerable<RegionPlan> plans = _plans.Plans().Select(plan => plan with { Dispatcher = setup.Dispatcher });
        _placement.Tell(new Place([.. plans], capacity.Attempt));
    }

    private void OnAllReported()
    {
        RegionReport[] reports = [.. _reports.OrderBy(report => report.Region)];
        _reports.Clear();
        if (reports.Any(report => report is RegionPaused))
        {
            _reports.AddRange(reports.OfType<HorizonReport>());
            _placement.Tell(new StopAt(_earlyStop.CommonTime(reports, _horizon)));
            return;
        }

        switch (reports[0])
        {
            case RegionReady:
                _log.Info("The regions are ready");
                host.Clock.StartRun();
                _current = Recoveries + _repeats == 0 ? _reported : new RunState(_reported.Setup, new RunObserver());
                CatchUp(_current);
                Proceed();
                break;
            case HorizonReport when !_isInterrupted && _earlyStop.MustRepeat([.. reports.Cast<HorizonReport>()]):
                _log.Info("Running again, to stop every region just after the protocol's failure");
                _repeats++;
                _current = null;
                _placement.Tell(new Rerun());
                break;
            case HorizonReport:
                OnHorizon(_earlyStop.WithFailures([.. reports.Cast<HorizonReport>()]));
                Proceed();
                break;
            default:
                Finish([.. reports.Cast<FinalStateReport>()]);
                break;
        }
    }

    private void OnHorizon(HorizonReport[] reports)
    {
        _current!.AddReports(reports);
        CatchUp(_current);
        if (_current != _reported)
            return;
        _current.Observer.OnHorizon();
        host.Progress?.Invoke(_current.Progress with { IsTwin = _twin is not null });
    }

    private void CatchUp(RunState current)
    {
        if (current == _reported || current.Now < _reported.Now)
            return;
        if ((current.Now, current.Digest) != (_reported.Now, _reported.Digest))
        {
            throw new InvalidOperationException(
                "The run did not repeat itself after a recovery, so the protocol is not deterministic."
            );
        }

        current.TakeOverFrom(_reported);
        _reported = current;
    }

    private void Proceed()
    {
        if (!_isInterrupted && _current!.NextHorizon() is { } advance)
        {
            foreach (UpdateLinks update in _plans!.Update(_current.Links, _current.Positions))
                _placement.Tell(update);
            _horizon = SimTime.Min(advance.Until, _earlyStop.Limit);
            _placement.Tell(advance with { Until = _horizon });
            return;
        }

        host.Clock.StopRun();
        _placement.Tell(new CollectFinalState());
    }

    private void Finish(IReadOnlyList<FinalStateReport>? finalStates, string? failure = null)
    {
        Execution own = host.Clock.Read(_capacity.Regions, _usage);
        Execution execution = own with
        {
            RunCpuS = Math.Round(own.RunCpuS + (finalStates?.Sum(report => report.CommandCpuS) ?? 0), 4),
            Recoveries = Recoveries,
            Windows = finalStates?.Sum(report => report.Windows),
            Messages = finalStates?.Sum(report => report.Batches),
            Failure = failure,
        };
        RunResult result = _reported.Finish(finalStates, execution);
        if (_twin is not null)
            outcome.TrySetResult(_twin.Compare(result, _reported.Periods));
        else if (FaultFreeTwin.IsWanted(_reported.Setup.Scenario, result))
            BeginTwin(result);
        else
            outcome.TrySetResult(result);
    }

    private void BeginTwin(RunResult result)
    {
        _log.Info("Running again without the faults");
        _twin = new FaultFreeTwin(_reported.Setup, result, _reported.Periods);
        _earlyStop = new EarlyStop(_twin.Setup.Lookahead);
        _reported = new RunState(_twin.Setup, new RunObserver());
        _current = null;
        if (_isInterrupted)
            Finish(finalStates: null);
        else
            _placement.Tell(new Rerun());
    }

    /// <summary>Asks the run to end soon, with the results so far.</summary>
    internal sealed record Interrupt;
}
