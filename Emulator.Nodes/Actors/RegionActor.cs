using System.Diagnostics;
using System.Globalization;
using Akka.Actor;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Actors;

/// <summary>
/// One logical process of the conservative parallel simulation: a set of sensors on a thread of its own. Between two
/// horizons it runs window after window, with a barrier after each, and skips the time in which no region has an event.
/// </summary>
internal sealed class RegionActor(
    RegionPlan plan,
    RegionRunner region,
    IActorRef coordinator,
    Action<BatchFor> send,
    BusyTimeMeter busy
) : UntypedActor
{
    private static readonly TimeSpan MaxSpinTime = TimeSpan.FromMilliseconds(1);

    private readonly WindowBarrier _barrier = new(plan.Regions);
    private SimTime _horizon;
    private SimTime _windowEnd;
    private SimTime _resumeAt;
    private bool _mustHalt;

    public static Props Props(
        RegionPlan plan,
        RegionRunner region,
        IActorRef coordinator,
        Action<BatchFor> send,
        BusyTimeMeter busy
    ) =>
        Akka
            .Actor.Props.Create<RegionActor>(plan, region, coordinator, send, busy)
            .WithDispatcher(RuntimeConfig.RegionDispatcher);

    protected override SupervisorStrategy SupervisorStrategy() => Supervision.Escalate;

    protected override void PostStop() => region.Dispose();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case NextWindow next:
                RunWindow(next.Start, command: null);
                break;
            case WindowBatch batch:
                Accept(batch);
                break;
            case Advance advance:
                // The text of a protocol's events and exceptions is part of the result.
                CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
                _horizon = advance.Until;
                RunWindow(advance.From, advance);
                break;
            case Resume:
                RunWindow(_resumeAt, command: null);
                break;
            case UpdateLinks update:
                region.UpdateLinks(update.Links);
                break;
            case Halt:
                _mustHalt = true;
                break;
            case CollectFinalState:
                coordinator.Tell(region.CollectFinalState());
                break;
            case CreateSensors:
                region.StartCommand();
                SpawnNextGroup();
                break;
            case SensorGroupActor.Spawned:
                SpawnNextGroup();
                break;
            default:
                Unhandled(message);
                break;
        }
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

    private void RunWindow(SimTime start, Advance? command)
    {
        _windowEnd = SimTime.Min(start + plan.Config.Radio.Lookahead, _horizon);
        long entered = busy.Enter();
        region.RunWindow(start, _windowEnd, command);
        busy.Leave(entered);
        var ownBatch = new WindowBatch(
            _barrier.Window,
            region.NextEvent(),
            _mustHalt || region.HasFailure,
            [],
            region.IsTraceFull
        );
        for (int peer = 0; peer < plan.Regions; peer++)
        {
            if (peer != plan.Region)
                send(new BatchFor(peer, ownBatch with { Transmissions = region.TakeOutgoing(peer) }));
        }

        Accept(ownBatch);
    }

    private void Accept(WindowBatch batch)
    {
        if (_barrier.Add(batch) is not { } batches)
        {
            SpinForNextMessage();
            return;
        }

        // Batches are added only after the barrier, because one can overtake the command that changes the links.
        SimTime nextEvent = SimTime.Never;
        bool halt = false;
        bool isTraceFull = false;
        foreach (WindowBatch received in batches)
        {
            region.AddIncoming(received.Transmissions);
            nextEvent = SimTime.Min(nextEvent, received.NextEvent);
            halt = halt || received.Halt;
            isTraceFull = isTraceFull || received.IsTraceFull;
        }

        _resumeAt = nextEvent;
        if (halt || nextEvent >= _horizon)
            coordinator.Tell(region.TakeReport(halt ? _windowEnd : _horizon));
        else if (isTraceFull)
            coordinator.Tell(region.TakeTrace(_windowEnd));
        else
            Self.Tell(new NextWindow(nextEvent)); // Via the mailbox, so that a Halt can come between windows.
    }

    /// <summary>
    /// Spins briefly, because a batch is usually microseconds away and a sleeping core takes longer than that to wake.
    /// </summary>
    private static void SpinForNextMessage()
    {
        var cell = (ActorCell)Context;
        long began = Stopwatch.GetTimestamp();
        while (!cell.HasMessages && Stopwatch.GetElapsedTime(began) < MaxSpinTime)
            Thread.Yield();
    }

    internal sealed record CreateSensors;

    private sealed record NextWindow(SimTime Start);
}
