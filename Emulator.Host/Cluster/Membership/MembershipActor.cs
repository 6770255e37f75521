using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using Emulator.Coordinator.Results;
using Emulator.Host.Cluster.Messaging;
using Serilog;

namespace Emulator.Host.Cluster.Membership;

/// <summary>
/// Tracks cluster membership and evicts failed workers. It is the coordinator's only remote endpoint, so it also
/// forwards workers' messages to its subscriber. No other actor downs a cluster member.
/// </summary>
internal sealed class MembershipActor(int failureTicks) : UntypedActor, IWithTimers
{
    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly WorkerRegistry _registry = new(failureTicks);
    private readonly HashSet<string> _refusedVersions = [];
    private IActorRef _placement = ActorRefs.Nobody;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe(Self, typeof(AssociatedEvent));
        Context.System.EventStream.Subscribe(Self, typeof(DisassociatedEvent));
        _cluster.Subscribe(
            Self,
            ClusterEvent.InitialStateAsEvents,
            typeof(ClusterEvent.MemberUp),
            typeof(ClusterEvent.IReachabilityEvent)
        );
        _cluster.Join(_cluster.SelfAddress);
        Self.Tell(new Tick());
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Chunk or AttemptFailed or WorkerProcessExited:
                _placement.Tell(message);
                break;
            case WorkerStatus status:
                OnStatus(status);
                break;
            case WorkerHeard sign:
                _registry.RecordActivity(sign.Worker);
                break;
            case Tick:
                Timers.StartSingleTimer(nameof(Tick), message, NodeSettings.TickInterval); // A periodic timer would make up for a pause in a burst.
                if (_registry.Tick() is var (worker, reason))
                    Evict(worker, reason);
                _placement.Tell(new ReadyWorkers(_registry.Ready, _registry.AreAllResponsive));
                break;
            case JoinRequest request:
                if (request.Version != BuildInfo.Version && _refusedVersions.Add(request.Version))
                {
                    Log.Warning(
                        "Refused a worker that runs wsnemu {Theirs}, because this is {Ours}",
                        request.Version,
                        BuildInfo.Version
                    );
                }

                SendJoinReply(Sender.Path.Address);
                break;
            case AssociatedEvent { IsInbound: true } connected:
                SendJoinReply(connected.RemoteAddress); // Its knock never arrives if it knows this machine by another name.
                break;
            case DisassociatedEvent closed:
                foreach (
                    WorkerId lost in _registry
                        .All.Where(known => known.Address == ClusterSystem.AddressOf(closed.RemoteAddress))
                        .ToArray()
                )
                {
                    Evict(lost, "its connection closed");
                }

                break;
            case ClusterEvent.MemberUp up when up.Member.HasRole(ClusterSystem.WorkerRole):
                _registry.MarkUp(up.Member.UniqueAddress.Uid);
                break;
            case ClusterEvent.ReachabilityEvent change:
                OnReachability(change.Member, isReachable: change is ClusterEvent.ReachableMember);
                break;
            case EvictWorker eviction when eviction.Participants.All(_registry.All.Contains): // Otherwise the stall has had its remedy.
                _registry.MarkPartitioned(eviction.Worker);
                Evict(eviction.Worker, eviction.Reason);
                break;
            case Subscribe:
                _placement = Sender;
                break;
            case ReleaseWorkers:
                foreach (WorkerId known in _registry.All)
                    Peer(known.Address).Tell(new WorkerReleased("the run is over"));
                Sender.Tell(Akka.Done.Instance);
                Context.Stop(Self);
                break;
        }
    }

    private static IActorRef Peer(HostPort worker) =>
        ClusterSystem.ResolvePeer(Context.System, worker, ClusterSystem.WorkerRole);

    private void SendJoinReply(Address worker)
    {
        if (worker.HasGlobalScope && _registry.Admits(worker.Host!))
        {
            Peer(ClusterSystem.AddressOf(worker))
                .Tell(new JoinReply(BuildInfo.Version, ClusterSystem.AddressOf(_cluster.SelfAddress), failureTicks));
        }
    }

    private void OnStatus(WorkerStatus status)
    {
        // A new incarnation at an old one's address means that the old one is gone.
        foreach (
            WorkerId old in _registry
                .All.Where(known => known.Address == status.Worker.Address && known != status.Worker)
                .ToArray()
        )
        {
            Unregister(old, "it has restarted");
        }

        bool isWelcome = _registry.RecordStatus(status);
        Sender.Tell(isWelcome ? new StatusAck() : new WorkerReleased("it had been given up"));
        if (isWelcome)
            _placement.Tell(status);
    }

    private void OnReachability(Member member, bool isReachable)
    {
        _registry.MarkReachable(member.UniqueAddress.Uid, isReachable);

        // An unreachable member that is not downed keeps new members from coming up.
        if (
            !isReachable
            && member.HasRole(ClusterSystem.WorkerRole)
            && !_registry.All.Any(known => known.Uid == member.UniqueAddress.Uid)
        )
        {
            _cluster.Down(member.Address);
        }
    }

    private void Evict(WorkerId worker, string reason)
    {
        if (!Unregister(worker, reason))
            return;
        Peer(worker.Address).Tell(new WorkerReleased($"it was given up, because {reason}"));
        _cluster.Down(Peer(worker.Address).Path.Address);
    }

    private bool Unregister(WorkerId worker, string reason)
    {
        if (!_registry.Remove(worker))
            return false;
        Log.Warning("Lost worker {Worker}: {Reason}", worker, reason);
        _placement.Tell(new WorkerLost(worker));
        return true;
    }

    /// <summary>Subscribes the sender, which is a run's placement or a sweep's scheduler.</summary>
    internal sealed record Subscribe;

    /// <summary>Sent to the subscriber on every tick.</summary>
    internal sealed record ReadyWorkers(IReadOnlyList<WorkerStatus> Workers, bool AreAllResponsive = true);

    /// <summary>Tells the subscriber that a worker was evicted or has restarted.</summary>
    internal sealed record WorkerLost(WorkerId Worker);

    /// <summary>
    /// The subscriber received a chunk from this worker. Only the subscriber can map a chunk to its sender.
    /// </summary>
    internal sealed record WorkerHeard(WorkerId Worker);

    /// <summary>
    /// The subscriber asks to evict a worker that is alive but stalls the attempt among these participants.
    /// </summary>
    internal sealed record EvictWorker(WorkerId Worker, string Reason, IReadOnlyList<WorkerId> Participants);

    /// <summary>A local worker process has exited and will never join again.</summary>
    internal sealed record WorkerProcessExited;

    /// <summary>Releases all workers. The reply comes once they have been told.</summary>
    internal sealed record ReleaseWorkers;

    private sealed record Tick;
}
