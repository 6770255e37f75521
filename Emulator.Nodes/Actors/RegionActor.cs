using System.Diagnostics;
using System.Globalization;
using Akka.Actor;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Actors;

/// <summary>
/// The air for a set of sensors, on a thread of its own. Between two horizons it goes from window to window in step
/// with its peers, and jumps over the time in which nothing happens anywhere.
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

    protected override void PreStart() => SpawnNextGroup();

    protected override SupervisorStrategy SupervisorStrategy() => Supervision.Escalate;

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
            case UpdateLinks relink:
                region.UpdateLinks(relink.Links);
                break;
            case Halt:
                _mustHalt = true;
                break;
            case CollectFinalState:
                coordinator.Tell(region.CollectFinalState());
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
    /// One group at a time, so that sensors lie in memory in slot order and the thread pool stays responsive.
    /// </summary>
    private void SpawnNextGroup()
    {
        if (region.HasAllSensors)
            Context.Parent.Tell(new RegionReady(plan.Region));
        else
            Context.ActorOf(Akka.Actor.Props.Create<SensorGroupActor>(region));
    }

    private void RunWindow(SimTime start, Advance? command)
    {
        _windowEnd = SimTime.Min(start + plan.Config.Radio.Lookahead, _horizon);
        long entered = busy.Enter();
        region.RunWindow(start, _windowEnd, command);
        busy.Leave(entered);
        var local = new WindowBatch(_barrier.Window, region.NextEvent(), _mustHalt || region.HasFailure, []);
        for (int peer = 0; peer < plan.Regions; peer++)
        {
            if (peer != plan.Region)
                send(new BatchFor(peer, local with { Transmissions = region.TakeOutgoing(peer) }));
        }

        Accept(local);
    }

    private void Accept(WindowBatch batch)
    {
        if (_barrier.Add(batch) is not { } batches)
        {
            SpinForNextMessage();
            return;
        }

        // Only now, because a peer's batch can overtake the order that changes the links.
        SimTime nextEvent = SimTime.Never;
        bool halt = false;
        foreach (WindowBatch passed in batches)
        {
            region.AddIncoming(passed.Transmissions);
            nextEvent = SimTime.Min(nextEvent, passed.NextEvent);
            halt = halt || passed.Halt;
        }

        if (halt || nextEvent >= _horizon)
            coordinator.Tell(region.TakeReport(halt ? _windowEnd : _horizon));
        else
            Self.Tell(new NextWindow(nextEvent)); // Through the mailbox, so that a halt can get in between.
    }

    /// <summary>
    /// A batch is usually microseconds away, and a core that has gone to sleep takes longer than that to wake.
    /// </summary>
    private static void SpinForNextMessage()
    {
        var cell = (ActorCell)Context;
        for (
            long began = Stopwatch.GetTimestamp();
            !cell.HasMessages && Stopwatch.GetElapsedTime(began) < MaxSpinTime;

        )
        {
            Thread.Yield();
        }
    }

    private sealed record NextWindow(SimTime Start);
}
