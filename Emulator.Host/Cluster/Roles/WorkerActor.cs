using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using Emulator.Coordinator.Results;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Cluster.Runs;
using Emulator.Host.Cluster.Sweeps;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Messages;
using Serilog;

namespace Emulator.Host.Cluster.Roles;

/// <summary>The resources that a worker offers.</summary>
/// <param name="Cores">The cores that it may use.</param>
/// <param name="Threads">The number of regions to hold, if its user gave one.</param>
internal sealed record WorkerCapacity(int Cores, int? Threads);

/// <summary>
/// One incarnation of a worker. It joins the coordinator, sends heartbeats, and runs regions or sweep tasks until it
/// leaves.
/// </summary>
/// <param name="coordinatorAddress">The coordinator's address.</param>
/// <param name="capacity">The resources that it offers.</param>
/// <param name="failureTicks">
/// How long the coordinator may be silent, unless the coordinator itself allows longer.
/// </param>
/// <param name="completion">Completed when the worker leaves, with the address to join next if that differs.</param>
internal sealed class WorkerActor(
    HostPort coordinatorAddress,
    WorkerCapacity capacity,
    int failureTicks,
    TaskCompletionSource<HostPort?> completion
) : UntypedActor, IWithTimers, IDisposable
{
    private const int CoordinatorMember = 0;

    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly IActorRef _coordinator = ClusterSystem.ResolvePeer(
        Context.System,
        coordinatorAddress,
        ClusterSystem.CoordinatorRole
    );
    private JoinReply? _joinReply;
    private WorkerAttempt? _attempt;
    private SweepJob? _sweep;
    private int _silentTicks;
    private bool _hasJoinedCluster;
    private bool _isStuck;

    public ITimerScheduler Timers { get; set; } = null!;

    private WorkerId Id =>
        new(ClusterSystem.AddressOf(_cluster.SelfAddress), _cluster.SelfUniqueAddress.Uid, Environment.ProcessId);

    /// <summary>Akka calls this when the actor has stopped.</summary>
    public void Dispose()
    {
        _attempt?.Dispose();
        _sweep?.Dispose();
    }

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe(Self, typeof(DisassociatedEvent));
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberUp));
        Self.Tell(new Tick());
    }

    protected override void PreRestart(Exception reason, object message) => completion.TrySetException(reason);

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(exception =>
        {
            OnRegionFailure(exception.GetBaseException());
            return Directive.Stop;
        });

    protected override void OnReceive(object message)
    {
        if (completion.Task.IsCompleted)
            return;
        switch (message)
        {
            case Chunk chunk:
                if (chunk.From == CoordinatorMember)
                    _silentTicks = 0;
                _attempt?.Receive(chunk, Context);
                _sweep?.Receive(chunk);
                break;
            case RegionReport report when _attempt?.Owns(Sender) == true:
                // The result needs this worker's final metrics.
                if (report is FinalStateReport)
                    SendStatus();
                _attempt.SendToCoordinator(report);
                _isStuck |= report is HandlerTimedOut;
                break;
            case Tick:
                OnTick();
                break;
            case StatusAck ack:
                OnStatusAck(ack);
                break;
            case JoinReply joinReply when _joinReply is null:
                OnJoinReply(joinReply);
                break;
            case ClusterEvent.MemberUp up when up.Member.UniqueAddress == _cluster.SelfUniqueAddress:
                LogJoined();
                break;
            case StartAttempt start:
                if (_attempt?.RegionHost is { } old)
                    Context.Stop(old);
                _attempt?.Dispose();
                _attempt = new WorkerAttempt(start, Context.System);
                break;
            case StartSweep start when _sweep is null:
                LogJoined();
                Log.Information("Doing runs of a sweep");
                bool loadsCode = ClusterSystem.HasKey(Context.System);
                _sweep = new SweepJob(start, _coordinator, loadsCode, error => completion.TrySetException(error));
                break;
            case WorkerReleased released:
                Leave(released.Reason);
                break;
            case DisassociatedEvent closed when ClusterSystem.AddressOf(closed.RemoteAddress) == coordinatorAddress:
                Leave("the connection closed");
                break;
        }
    }

    private void OnRegionFailure(Exception cause)
    {
        // Running out of memory is specific to this machine, so the run can continue on the others.
        if (cause is OutOfMemoryException)
            completion.TrySetException(cause);
        else if (_attempt is not null)
            _coordinator.Tell(new AttemptFailed(_attempt.Attempt, $"on worker {Id}: {cause.Message}"));
        if (cause is InputException)
            Log.Warning("This worker cannot take part: {Cause}", cause.Message);
    }

    private void OnTick()
    {
        // A periodic timer would fire in a burst after a pause.
        Timers.StartSingleTimer(nameof(Tick), new Tick(), NodeSettings.TickInterval);
        if (++_silentTicks > Math.Max(failureTicks, _joinReply?.FailureTicks ?? 0))
            Leave("it does not answer");
        else if (_joinReply is null)
            _coordinator.Tell(new JoinRequest(BuildInfo.Version));
        else
            SendStatus();
    }

    private void OnJoinReply(JoinReply joinReply)
    {
        _joinReply = joinReply;
        _silentTicks = 0;
        if (joinReply.Version != BuildInfo.Version)
        {
            completion.TrySetException(
                new ClusterException(
                    $"the coordinator at {coordinatorAddress} runs wsnemu {joinReply.Version} and this is "
                        + $"{BuildInfo.Version}. Both need the same version."
                )
            );
        }
        else if (joinReply.Coordinator != coordinatorAddress)
        {
            // Akka delivers only to the exact address that a system advertises.
            Log.Debug(
                "The coordinator at {Given} calls itself {Coordinator}",
                coordinatorAddress,
                joinReply.Coordinator
            );
            completion.TrySetResult(joinReply.Coordinator);
        }
        else
        {
            SendStatus();
        }
    }

    private void OnStatusAck(StatusAck ack)
    {
        _silentTicks = 0;
        if (!ack.NeedsPeers || _hasJoinedCluster)
            return;
        _hasJoinedCluster = true;
        _cluster.Join(_coordinator.Path.Address);
    }

    private void LogJoined() =>
        Log.Information("Joined the coordinator at {Coordinator} as {Worker}", coordinatorAddress, Id);

    private void SendStatus() =>
        _coordinator.Tell(
            new WorkerStatus(Id, capacity.Cores, capacity.Threads, _attempt?.Progress ?? _sweep?.Progress)
        );

    private void Leave(string reason)
    {
        Log.Information("Left the coordinator at {Coordinator}: {Reason}", coordinatorAddress, reason);

        // A stuck thread cannot be stopped, so the process must end. By now the coordinator has heard why.
        if (_isStuck)
        {
            completion.TrySetException(
                new ClusterException("a protocol does not return from a handler, so this worker must end.")
                {
                    IsProtocolBug = true,
                }
            );
        }

        completion.TrySetResult(null);
        Context.Stop(Self);
    }

    private sealed record Tick;
}
