using System.Collections.Immutable;
using Akka.Actor;
using Emulator.Coordinator.Results;
using Emulator.Nodes.Actors;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Runs;

// A placement is the child actor that decides where the coordinator's regions run. It offers capacity, starts the
// regions, forwards every command to them, and sees that their reports reach the coordinator.

/// <summary>
/// From a placement: there is room for this many regions. Each recovery and each rerun is a new attempt.
/// </summary>
internal sealed record Capacity(int Regions, int Attempt = 1);

/// <summary>To a placement: start these regions, unless that attempt has been abandoned meanwhile.</summary>
internal sealed record Place(ImmutableArray<RegionPlan> Plans, int Attempt);

/// <summary>
/// From a placement: the regions are gone and nothing more will come from them. A new capacity may follow.
/// </summary>
internal sealed record RegionsLost;

/// <summary>To a placement: the regions have finished. Stop them, and offer capacity for another run.</summary>
internal sealed record Rerun;

/// <summary>From a placement: no more capacity will be offered.</summary>
internal sealed record PlacementFailed(string Reason);

/// <summary>From a placement: the resources that its workers have used.</summary>
/// <param name="Workers">The workers of the latest attempt.</param>
/// <param name="RecoveryCpuS">
/// The CPU seconds that workers spent on abandoned attempts, and on setting up again.
/// </param>
internal sealed record Usage(IReadOnlyList<WorkerMetrics> Workers, double RecoveryCpuS = 0);

/// <summary>Places every region in this process.</summary>
internal sealed class LocalPlacement(int threads) : UntypedActor
{
    private IActorRef _host = ActorRefs.Nobody;
    private int _attempt = 1;

    public static Props Props(int threads) => Akka.Actor.Props.Create<LocalPlacement>(threads);

    protected override void PreStart() => Context.Parent.Tell(new Capacity(threads));

    protected override SupervisorStrategy SupervisorStrategy() => Supervision.Escalate;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Place place:
                var environment = new RegionEnvironment(
                    Send: _ => throw new InvalidOperationException("Every region is in this process."),
                    MaySpin: threads <= Environment.ProcessorCount
                );
                _host = Context.ActorOf(RegionHostActor.Props(place.Plans, Context.Parent, environment), "regions");
                break;
            case Rerun:
                // The new regions wait for the old ones to stop, so that both are never in memory at once.
                Context.WatchWith(_host, new Stopped());
                Context.Stop(_host);
                break;
            case Stopped:
                Context.Parent.Tell(new Capacity(threads, ++_attempt));
                break;
            default:
                _host.Tell(message);
                break;
        }
    }

    private sealed record Stopped;
}
