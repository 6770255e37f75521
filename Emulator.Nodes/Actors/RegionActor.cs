using System.Globalization;
using Akka.Actor;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Synchronisation;

namespace Emulator.Nodes.Actors;

/// <summary>
/// One logical process of the conservative parallel simulation: a set of sensors on a thread of its own. Between two
/// horizons it runs window after window, as far as its neighbours' promises allow.
/// </summary>
internal sealed class RegionActor(
    RegionPlan plan,
    RegionRunner region,
    IActorRef coordinator,
    RegionEnvironment environment
) : UntypedActor
{
    /// <summary>
    /// After so many windows the actor returns to its mailbox, which alone shows it a request to stop.
    /// </summary>
    private const int MaxWindowsPerMessage = 256;

    private readonly RegionSynchroniser _synchroniser = new(region.State, environment.Send);
    private readonly RegionWaiter _waiter = new(environment.MaySpin, environment.PollerFor?.Invoke(plan.Region));
    private readonly SimTime _lookahead = plan.Config.Radio.Lookahead;
    private readonly WindowHook? _hook = Context.System.Settings.Setup.Get<WindowHook>().GetOrElse(null!);
    private bool _isRunning;
    private bool _hasHalted;
    private bool _awaitsTraceTaken;
    private SimTime _clock;
    private long _windows;

    public static Props Props(
        RegionPlan plan,
        RegionRunner region,
        IActorRef coordinator,
        RegionEnvironment environment
    ) =>
        Akka
            .Actor.Props.Create<RegionActor>(plan, region, coordinator, environment)
            .WithDispatcher(RuntimeConfig.RegionDispatcher);

    protected override SupervisorStrategy SupervisorStrategy() => Supervision.Escalate;

    protected override void PostStop() => region.Dispose();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case WindowBatch batch:
                _synchroniser.Receive(batch);
                break;
            case Advance advance:
                // The text of a protocol's events and exceptions is part of the result.
                CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
                _isRunning = true;
                _synchroniser.Begin(advance);
                RunWindow(advance.From, SimTime.Min(advance.From + _lookahead, advance.Until), advance);
                break;
            case UpdateLinks update:
                region.UpdateLinks(update.Links);
                break;
            case Halt when _isRunning && !_hasHalted:
                Pause();
                break;
            case StopAt stop when _hasHalted:
                _isRunning = true;
                _synchroniser.Horizon = stop.Time;
                break;
            case TraceTaken taken when taken.Region == plan.Region:
                _awaitsTraceTaken = false;
                break;
            case TraceTaken when _isRunning:
                SendTrace(isFull: false);
                break;
            case CollectFinalState:
                coordinator.Tell(
                    region.CollectFinalState() with
                    {
                        Windows = _windows,
                        Batches = _synchroniser.BatchesSent,
                    }
                );
                break;
            case CreateSensors:
                region.StartCommand();
                SpawnNextGroup();
                break;
            case SensorGroupActor.Spawned:
                SpawnNextGroup();
                break;
        }

        if (_isRunning)
            RunWindows();
        if (!((ActorCell)Context).HasMessages)
            _waiter.StopPolling();
    }

    /// <summary>
    /// Groups are created one at a time, so that sensors lie in memory in slot order and the thread pool stays
    /// responsive.
    /// </summary>
    private void SpawnNextGroup()
    {
        if (region.HasAllSensors)
            Context.Parent.Tell(new RegionReady(plan.Region));
        else
            Context.ActorOf(Akka.Actor.Props.Create<SensorGroupActor>(region, plan.Dispatcher));
    }

    private void RunWindows()
    {
        var cell = (ActorCell)Context;
        for (int i = 0; i < MaxWindowsPerMessage; i++)
        {
            if (region.FirstFailure is not null && !_hasHalted)
            {
                Pause();
                return;
            }

            // The next message calls this again.
            if (cell.HasMessages || (region.IsTraceFull && _awaitsTraceTaken))
                return;
            if (region.IsTraceFull)
                SendTrace(isFull: true);
            SimTime next = _synchroniser.NextEvent;
            SimTime limit = SimTime.Min(_synchroniser.SafeUntil, _synchroniser.Horizon);
            if (next >= limit)
            {
                if (WaitOrReport(cell))
                    continue;
                return;
            }

            if (next < _clock)
                throw new InvalidOperationException($"A frame for {next} reached region {plan.Region} at {_clock}.");
            RunWindow(next, SimTime.Min(next + _lookahead, limit), command: null);

            // A neighbour may have asked for a promise. If this region must wait, it polls anyway.
            if (_waiter.Polls && _synchroniser.NextEvent < _synchroniser.SafeUntil && TryReceive(_waiter.Poll()))
                _synchroniser.FlushAfterWindow(_clock);
        }

        Self.Tell(new NextWindows());
    }

    /// <summary>The border runs first, so that its batch travels while the rest runs.</summary>
    private void RunWindow(SimTime start, SimTime end, Advance? command)
    {
        _windows++;
        _clock = end;
        long entered = environment.Busy?.Enter() ?? 0;
        if (region.BeginWindow(start, end, command, isBorderFirst: _synchroniser.HasNeighbours))
            _synchroniser.FlushBorder(start, end);
        (int copies, int borderCopies) = _hook is null ? default : region.CountCopies();
        region.FinishWindow();
        environment.Busy?.Leave(entered);
        if (_synchroniser.HasNeighbours)
            _synchroniser.FlushAfterWindow(end);
        _hook?.Callback(new WindowWork(plan.Region, start, copies, borderCopies, _synchroniser.TakeFrameCount()));
    }

    /// <summary>Returns true if the region can go on without its mailbox.</summary>
    private bool WaitOrReport(ActorCell cell)
    {
        _synchroniser.FlushBeforeWaiting();
        if (_synchroniser.SafeUntil != SimTime.Never)
            return TryReceive(_waiter.WaitForBatch(cell));
        _isRunning = false;
        coordinator.Tell(region.TakeReport(_synchroniser.Horizon));
        if (_synchroniser.HasNeighbours)
            _waiter.WaitForMessage(cell);
        return false;
    }

    private bool TryReceive(WindowBatch? batch)
    {
        if (batch is not null)
            _synchroniser.Receive(batch);
        return batch is not null;
    }

    /// <summary>A run may be repeated to stop just after a failure, so nothing later is declared complete.</summary>
    private void SendTrace(bool isFull)
    {
        _awaitsTraceTaken |= isFull;
        SimTime nextRow = SimTime.Min(_synchroniser.NextEvent, _synchroniser.SafeUntil);
        SimTime complete = SimTime.Min(nextRow, region.FirstFailure ?? _synchroniser.Horizon);
        coordinator.Tell(region.TakeTrace(complete, isFull));
    }

    private void Pause()
    {
        _isRunning = false;
        _hasHalted = true;
        coordinator.Tell(new RegionPaused(plan.Region, _clock, region.FirstFailure));
    }

    internal sealed record CreateSensors;

    private sealed record NextWindows;
}
