using System.Collections.Immutable;
using Akka.Actor;
using Emulator.Nodes.Messages;

namespace Emulator.Nodes.Actors;

/// <summary>
/// The parent of one process's regions in one run. It routes messages to them, and reports a protocol that hangs.
/// </summary>
/// <param name="plans">The regions of this process.</param>
/// <param name="coordinator">Receives their reports.</param>
/// <param name="environment">What the process offers them.</param>
internal sealed class RegionHostActor(
    ImmutableArray<RegionPlan> plans,
    IActorRef coordinator,
    RegionEnvironment environment
) : UntypedActor, IWithTimers
{
    private readonly TimeSpan _pollInterval =
        RuntimeConfig.HandlerTimeout(Context.System) / HangDetector.PollsUntilTimeout;
    private readonly List<HangDetector> _hangDetectors = [];

    // By region number. The regions of other processes are null.
    private readonly IActorRef?[] _regions = new IActorRef?[plans[0].Regions];
    private int _readyRegions;

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(ImmutableArray<RegionPlan> plans, IActorRef coordinator, RegionEnvironment environment) =>
        Akka.Actor.Props.Create<RegionHostActor>(plans, coordinator, environment);

    protected override void PreStart()
    {
        // No region sends a batch until all are ready, and by then _regions is complete and never changes.
        foreach (RegionPlan plan in plans)
        {
            var runner = new RegionRunner(plan);
            _hangDetectors.Add(new HangDetector(runner));
            Props props = RegionActor.Props(plan, runner, coordinator, environment with { Send = Send });
            _regions[plan.Region] = Context.ActorOf(props, $"region-{plan.Region}");
        }

        StartNextRegion();
        Self.Tell(new Poll());
    }

    protected override SupervisorStrategy SupervisorStrategy() => Supervision.Escalate;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case BatchFor batch:
                Send(batch);
                break;
            case UpdateLinks update:
                _regions[update.Region]!.Tell(update);
                break;
            case RegionCommand command:
                foreach (RegionPlan plan in plans)
                    _regions[plan.Region]!.Tell(command);
                break;
            case RegionReady:
                if (++_readyRegions < plans.Length)
                    StartNextRegion();
                else
                    ReportReady();
                break;
            case Poll:
                ReportHangs();
                Timers.StartSingleTimer(nameof(Poll), message, _pollInterval);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    /// <summary>
    /// Regions create their sensors one after another. Created at the same time, they would be interleaved in memory,
    /// and the regions' threads would suffer false sharing for the whole run.
    /// </summary>
    private void StartNextRegion() => _regions[plans[_readyRegions].Region]!.Tell(new RegionActor.CreateSensors());

    private void ReportReady()
    {
        var hook = Context.System.Settings.Setup.Get<SensorsCreatedHook>();
        if (hook.HasValue)
            hook.Value.Callback(plans.Sum(plan => plan.Sensors.Length));
        foreach (RegionPlan plan in plans)
            coordinator.Tell(new RegionReady(plan.Region));
    }

    private void ReportHangs()
    {
        foreach (HangDetector detector in _hangDetectors)
        {
            if (detector.Poll() is { } timedOut)
                coordinator.Tell(timedOut);
        }
    }

    private void Send(BatchFor batch)
    {
        if (_regions[batch.Region] is { } region)
            region.Tell(batch.Batch, ActorRefs.NoSender);
        else
            environment.Send(batch);
    }

    private sealed record Poll;
}
