using Akka.Actor;
using Emulator.Coordinator.Runs;
using Emulator.Host.Cluster.Membership;
using Emulator.Host.Cluster.Messaging;
using Emulator.Nodes.Messages;
using Serilog;
using Serilog.Events;

namespace Emulator.Host.Cluster.Runs;

/// <summary>The workers that a run or a sweep needs.</summary>
/// <param name="Workers">How many workers to wait for.</param>
/// <param name="AreLocal">Whether this process starts them. Remote workers are waited for without a time limit.</param>
/// <param name="Threads">The number of regions on each worker, if the user gave one.</param>
/// <param name="ReplacementTimeout">How long to wait for a new worker when none is left.</param>
internal sealed record WorkerRequirements(int Workers, bool AreLocal, int? Threads, TimeSpan ReplacementTimeout);

/// <summary>
/// Places a run's regions on workers. When a worker is lost, it starts a new attempt on the remaining ones.
/// </summary>
internal sealed class ClusterPlacement(
    IActorRef membership,
    WorkerRequirements requirements,
    int sensors,
    int failureTicks
) : UntypedActor
{
    /// <summary>
    /// Each recovery restarts the run, so a cluster that keeps failing would never finish without this limit.
    /// </summary>
    public const int MaxRecoveries = 10;

    /// <summary>
    /// Workers often fail or rejoin together, so a recovery waits this long for membership to settle.
    /// </summary>
    public const int SettlingTicks = 4;

    /// <summary>How long a local worker process may take to join on a busy machine.</summary>
    public static readonly TimeSpan JoinTimeout = TimeSpan.FromMinutes(2);

    private readonly HashSet<WorkerId> _seen = [];
    private ClusterAttempt? _attempt;
    private int _attempts;
    private int _exited;
    private int _maxReady;
    private int _waitedTicks;
    private int _ticksWithWorkers;

    protected override void PreStart() => membership.Tell(new MembershipActor.Subscribe());

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RegionCommand order when _attempt?.IsPlaced == true:
                _attempt.Send(order);
                break;
            case Chunk chunk when _attempt?.SenderOf(chunk) is { } sender:
                if (_attempt.Receive(chunk) is { } report)
                    ForwardReport(report);
                else
                    membership.Tell(new MembershipActor.WorkerHeard(sender));
                break;
            case WorkerStatus status:
                _attempt?.UpdateProgress(status);
                break;
            case MembershipActor.ReadyWorkers call:
                OnReadyWorkers(call.Workers, call.AreAllResponsive);
                break;
            case Place place when place.Attempt == _attempt?.Number:
                _attempt.Place(place.Plans, ClusterSystem.AddressOf(Context.System));
                break;
            case MembershipActor.WorkerLost lost when _attempt?.Uses(lost.Worker) == true:
                Context.Parent.Tell(new Usage(_attempt.WorkerMetrics));
                Context.Parent.Tell(new RegionsLost());
                _attempt = null;
                _waitedTicks = 0;
                _ticksWithWorkers = 0;
                if (_attempts > MaxRecoveries)
                    Fail($"a worker was lost again after {MaxRecoveries} recoveries.");
                break;
            case MembershipActor.WorkerProcessExited:
                _exited++;
                break;
            case AttemptFailed failure when failure.Attempt == _attempt?.Number:
                Fail($"the run failed {failure.Cause}");
                break;
        }
    }

    private void ForwardReport(RegionReport report)
    {
        if (report is FinalStateReport)
            Context.Parent.Tell(new Usage(_attempt!.WorkerMetrics));
        Context.Parent.Tell(report);
    }

    private void OnReadyWorkers(IReadOnlyList<WorkerStatus> workers, bool areAllResponsive)
    {
        foreach (WorkerStatus status in workers.Where(status => _seen.Add(status.Worker)))
        {
            Log.Write(
                requirements.AreLocal ? LogEventLevel.Debug : LogEventLevel.Information,
                _attempt is null
                    ? "Worker {Worker} has joined"
                    : "Worker {Worker} has joined, and stands by in case another is lost",
                status.Worker
            );
        }

        if (_attempt is not null)
        {
            if (_attempt.Tick() is { } eviction)
                membership.Tell(eviction);
        }
        else
        {
            WaitForWorkers(workers, areAllResponsive);
        }
    }

    /// <summary>Handles one tick of waiting for workers, before the first attempt or between two attempts.</summary>
    private void WaitForWorkers(IReadOnlyList<WorkerStatus> workers, bool areAllResponsive)
    {
        _maxReady = Math.Max(_maxReady, workers.Count);
        _ticksWithWorkers = workers.Count == 0 ? 0 : _ticksWithWorkers + 1;
        int expected = requirements.Workers - _exited;
        if (_attempts > 0 && workers.Count == 0 && _waitedTicks == 0 && expected > 0)
        {
            Log.Warning(
                "No worker is left. Waiting {Seconds:0.###} s for one",
                requirements.ReplacementTimeout.TotalSeconds
            );
        }

        // There is no time limit on remote workers until all of them have been present at once.
        TimeSpan? timeout =
            _attempts > 0 || _maxReady >= expected ? requirements.ReplacementTimeout
            : requirements.AreLocal ? JoinTimeout
            : null;
        _waitedTicks += timeout is null ? 0 : 1;
        bool isOver = expected == 0 || (timeout is { } limit && _waitedTicks > NodeSettings.ToTicks(limit));
        bool areEnough = _attempts == 0 ? workers.Count >= expected || isOver : _ticksWithWorkers > SettlingTicks;
        if (workers.Count == 0 && isOver)
        {
            Fail(
                expected == 0
                    ? "every worker process has ended."
                    : $"no worker was left, and none joined within {timeout!.Value.TotalSeconds:0.###} s."
            );
        }
        else if (workers.Count > 0 && areEnough && areAllResponsive)
        {
            BeginAttempt(workers);
        }
    }

    private void BeginAttempt(IReadOnlyList<WorkerStatus> workers)
    {
        if (_attempts > 0)
        {
            Log.Warning(
                "Recovery {Recovery}: running again from the start on {Workers} of the workers",
                _attempts,
                workers.Count
            );
        }
        else if (workers.Count < requirements.Workers)
        {
            Log.Warning("Starting with {Workers} of the {Expected} workers", workers.Count, requirements.Workers);
        }

        _attempt = new ClusterAttempt(
            ++_attempts,
            [.. workers.Select(worker => (worker.Worker, Regions(worker)))],
            Context.System,
            failureTicks
        );
        Context.Parent.Tell(new Capacity(_attempt.Regions, _attempts));

        int Regions(WorkerStatus worker) =>
            worker.Threads
            ?? requirements.Threads
            ?? Emulation.ThreadsFor(
                sensors / workers.Count,
                requirements.AreLocal ? worker.Cores / requirements.Workers : worker.Cores
            );
    }

    private void Fail(string reason)
    {
        Context.Parent.Tell(new PlacementFailed(reason));
        Context.Stop(Self);
    }
}
