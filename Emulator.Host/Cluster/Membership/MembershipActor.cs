using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using Emulator.Coordinator.Results;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Cluster.Transport;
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
    private readonly RefusalLog _refusals = new();
    private IActorRef _subscriber = ActorRefs.Nobody;
    private Subscribe? _subscription;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe(Self, typeof(AssociatedEvent));
        Context.System.EventStream.Subscribe(Self, typeof(DisassociatedEvent));
        Context.System.EventStream.Subscribe(Self, typeof(AuthenticationFailed));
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
                _subscriber.Tell(message);
                break;
            case WorkerStatus status:
                OnStatus(status);
                break;
            case WorkerHeard heard:
                _registry.RecordActivity(heard.Worker);
                break;
            case Tick:
                OnTick();
                break;
            case JoinRequest request:
                OnJoinRequest(request);
                break;
            case AuthenticationFailed failed:
                _refusals.Warn(failed.Host, "that does not hold this cluster's key");
                break;
            case AssociatedEvent { IsInbound: true } connected:
                // The join request never arrives if the worker knows this machine by another name.
                SendJoinReply(connected.RemoteAddress);
                break;
            case DisassociatedEvent closed:
                foreach (WorkerId lost in _registry.At(ClusterSystem.AddressOf(closed.RemoteAddress)))
                    Evict(lost, "its connection closed");
                break;
            case ClusterEvent.MemberUp up when up.Member.HasRole(ClusterSystem.WorkerRole):
                _registry.MarkUp(up.Member.UniqueAddress.Uid);
                break;
            case ClusterEvent.ReachabilityEvent change:
                OnReachability(change.Member, isReachable: change is ClusterEvent.ReachableMember);
                break;
            case EvictWorker eviction:
                OnStall(eviction);
                break;
            case Subscribe subscription:
                _subscriber = Sender;
                _subscription = subscription;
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

    private void OnTick()
    {
        // A periodic timer would fire in a burst after a pause.
        Timers.StartSingleTimer(nameof(Tick), new Tick(), NodeSettings.TickInterval);
        if (_registry.Tick() is { } failure)
            Evict(failure.Worker, failure.Reason);
        _subscriber.Tell(new ReadyWorkers(_registry.Ready, _registry.AreAllResponsive));
    }

    private void OnJoinRequest(JoinRequest request)
    {
        Address worker = Sender.Path.Address;
        string host = worker.Host ?? "an unknown host";
        if (request.Version != BuildInfo.Version)
            _refusals.Warn(host, $"that runs wsnemu {request.Version}, because this is {BuildInfo.Version}");
        else if (!_registry.Admits(host))
            _refusals.Warn(host, "because messages to or from its host were lost earlier, and other workers are left");
        SendJoinReply(worker);
    }

    private void SendJoinReply(Address worker)
    {
        if (!worker.HasGlobalScope || !_registry.Admits(worker.Host!))
            return;
        var reply = new JoinReply(BuildInfo.Version, ClusterSystem.AddressOf(_cluster.SelfAddress), failureTicks);
        Peer(ClusterSystem.AddressOf(worker)).Tell(reply);
    }

    private void OnStatus(WorkerStatus status)
    {
        // A new incarnation at an old one's address means that the old one is gone.
        foreach (WorkerId old in _registry.At(status.Worker.Address).Where(known => known != status.Worker))
            Unregister(old, "it has restarted");

        if (!_registry.RecordStatus(status))
        {
            Sender.Tell(new WorkerReleased("it had been given up"));
            return;
        }

        // A worker that needs no peers never joins the Akka cluster, so it is ready as soon as it is heard.
        if (_subscription is { NeedsPeers: false })
            _registry.MarkUp(status.Worker.Uid);
        Sender.Tell(new StatusAck(NeedsPeers: _subscription is { NeedsPeers: true }));
        _subscriber.Tell(status);
    }

    private void OnReachability(Member member, bool isReachable)
    {
        _registry.MarkReachable(member.UniqueAddress.Uid, isReachable);

        // An unreachable member that is not downed keeps new members from coming up.
        bool isRegistered = _registry.All.Any(known => known.Uid == member.UniqueAddress.Uid);
        if (!isReachable && !isRegistered && member.HasRole(ClusterSystem.WorkerRole))
            _cluster.Down(member.Address);
    }

    private void OnStall(EvictWorker eviction)
    {
        // If a participant has already left, the stall is already dealt with.
        if (!eviction.Participants.All(_registry.All.Contains))
            return;
        _registry.MarkPartitioned(eviction.Worker);
        Evict(eviction.Worker, eviction.Reason);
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
        _subscriber.Tell(new WorkerLost(worker));
        return true;
    }

    /// <summary>Subscribes the sender, which is a run's placement or a sweep's scheduler.</summary>
    /// <param name="NeedsPeers">Whether its workers must be able to reach each other.</param>
    internal sealed record Subscribe(bool NeedsPeers);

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
