using System.Collections.Immutable;
using Akka.Actor;
using Emulator.Nodes.Actors.FastPath;
using Emulator.Nodes.Messages;

namespace Emulator.Nodes.Actors;

/// <summary>
/// The parent of one process's regions in one run. It passes orders on to them, and watches for a handler that never
/// returns.
/// </summary>
/// <param name="plans">The regions that live here.</param>
/// <param name="coordinator">Where their reports go.</param>
/// <param name="sendElsewhere">Called, on a region's thread, with each batch for a region in another process.</param>
/// <param name="busy">Times the regions.</param>
internal sealed class RegionHostActor(
    ImmutableArray<RegionPlan> plans,
    IActorRef coordinator,
    Action<BatchFor>? sendElsewhere,
    BusyTimeMeter busy
) : UntypedActor, IWithTimers
{
    /// <summary>
    /// A turn must be seen unfinished this often. Counting looks, and not time, makes a pause of the process harmless.
    /// </summary>
    private const int LooksUntilStuck = 20;

    private readonly TimeSpan _timeBetweenLooks = RuntimeConfig.HandlerTimeout(Context.System) / LooksUntilStuck;
    private readonly (RegionRunner Region, long Turn, int Looks)[] _watched =
    [
        .. plans.Select(plan => (new RegionRunner(plan), 0L, 0)),
    ];
    private readonly IActorRef?[] _regions = new IActorRef?[plans[0].Regions];
    private int _ready;

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(
        ImmutableArray<RegionPlan> plans,
        IActorRef coordinator,
        Action<BatchFor>? sendElsewhere = null,
        BusyTimeMeter? busy = null
    ) =>
        Akka.Actor.Props.Create(() =>
            new RegionHostActor(plans, coordinator, sendElsewhere, busy ?? new BusyTimeMeter())
        );

    protected override void PreStart()
    {
        // No region sends a batch until all are ready, and by then this list is complete and never changes.
        foreach (var (i, plan) in plans.Index())
        {
            _regions[plan.Region] = Context.ActorOf(
                RegionActor.Props(plan, _watched[i].Region, coordinator, Send, busy),
                $"region-{plan.Region}"
            );
        }

        Self.Tell(new Look());
    }

    protected override SupervisorStrategy SupervisorStrategy() => Supervision.Escalate;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case BatchFor batch:
                Send(batch);
                break;
            case UpdateLinks relink:
                _regions[relink.Region]!.Tell(relink);
                break;
            case RegionCommand command:
                foreach (RegionPlan plan in plans)
                    _regions[plan.Region]!.Tell(command);
                break;
            case RegionReady:
                if (++_ready == plans.Length)
                    ReportReady();
                break;
            case Look:
                LookForStuckHandlers();
                Timers.StartSingleTimer(nameof(Look), message, _timeBetweenLooks);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void LookForStuckHandlers()
    {
        foreach (ref var watched in _watched.AsSpan())
        {
            var running = watched.Region.Running;
            watched.Looks = running?.Turn == watched.Turn ? watched.Looks + 1 : 0;
            watched.Turn = running?.Turn ?? 0;
            if (watched.Looks == LooksUntilStuck)
                coordinator.Tell(running!.Value.Report);
        }
    }

    private void ReportReady()
    {
        Prefetch.Prepare(plans.Sum(plan => plan.Sensors.Length));
        foreach (RegionPlan plan in plans)
            coordinator.Tell(new RegionReady(plan.Region));
    }

    private void Send(BatchFor batch)
    {
        if (_regions[batch.Region] is { } region)
            region.Tell(batch.Batch, ActorRefs.NoSender);
        else
            sendElsewhere!(batch);
    }

    private sealed record Look;
}
