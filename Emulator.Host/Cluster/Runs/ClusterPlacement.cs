using Akka.Actor;
using Emulator.Coordinator.Runs;
using Emulator.Host.Cluster.Membership;
using Emulator.Host.Cluster.Messaging;
using Emulator.Nodes.Messages;
using Serilog;
using Serilog.Events;

namespace Emulator.Host.Cluster.Runs;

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

    private readonly HashSet<WorkerId> _seen = [];
    private ClusterAttempt? _attempt;
    private int _attempts;
    private int _recoveries;
    private bool _isRerun;
    private int _exited;
    private int _maxReady;
    private int _waitedTicks;
    private int _ticksWithWorkers;

    /// <summary>
    /// The CPU time of abandoned attempts since the run's first window, or null if none got that far.
    /// </summary>
    private double? _lostCpuSeconds;

    protected override void PreStart() => membership.Tell(new MembershipActor.Subscribe(NeedsPeers: true));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RegionCommand command when _attempt?.IsPlaced == true:
                _attempt.Send(command);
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
            case MembershipActor.ReadyWorkers ready:
                OnReadyWorkers(ready.Workers, ready.AreAllResponsive);
                break;
            case Place place when place.Attempt == _attempt?.Number:
                _attempt.Place(place.Plans, ClusterSystem.AddressOf(Context.System));
                break;
            case MembershipActor.WorkerLost lost when _attempt?.Uses(lost.Worker) == true:
                AbandonAttempt(_attempt);
                break;
            case Rerun:
                EndAttempt();
                _isRerun = true;
                _ticksWithWorkers = SettlingTicks; // No worker was lost, so there is nothing to wait for.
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
            Context.Parent.Tell(UsageOf(_attempt!));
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

        if (_attempt is null)
            WaitForWorkers(workers, areAllResponsive);
        else if (_attempt.Tick() is { } eviction)
            membership.Tell(eviction);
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

        TimeSpan? timeout = WaitTimeout(expected);
        if (timeout is not null)
            _waitedTicks++;
        bool isWaitOver = expected == 0 || (timeout is { } limit && _waitedTicks > NodeSettings.ToTicks(limit));
        bool canBegin = _attempts == 0 ? workers.Count >= expected || isWaitOver : _ticksWithWorkers > SettlingTicks;
        if (workers.Count > 0 && canBegin && areAllResponsive)
            BeginAttempt(workers);
        else if (workers.Count == 0 && expected == 0)
            Fail("every worker process has ended.");
        else if (workers.Count == 0 && isWaitOver)
            Fail($"no worker was left, and none joined within {timeout!.Value.TotalSeconds:0.###} s.");
    }

    /// <summary>There is no time limit on remote workers until all of them have been present at once.</summary>
    private TimeSpan? WaitTimeout(int expected)
    {
        if (_attempts > 0 || _maxReady >= expected)
            return requirements.ReplacementTimeout;
        return requirements.AreLocal ? WorkerRequirements.JoinTimeout : null;
    }

    private void BeginAttempt(IReadOnlyList<WorkerStatus> workers)
    {
        if (_attempts > 0 && !_isRerun)
        {
            Log.Warning(
                "Recovery {Recovery}: running again from the start on {Workers} of the workers",
                _recoveries,
                workers.Count
            );
        }
        else if (_attempts == 0 && workers.Count < requirements.Workers)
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
            ?? Emulation.ThreadsFor(sensors / workers.Count, requirements.CoresOf(worker));
    }

    private void AbandonAttempt(ClusterAttempt attempt)
    {
        Usage usage = UsageOf(attempt);
        if (_lostCpuSeconds is not null || attempt.RunCpuSeconds > 0)
            _lostCpuSeconds = usage.RecoveryCpuS + attempt.RunCpuSeconds;
        Context.Parent.Tell(usage);
        Context.Parent.Tell(new RegionsLost());
        EndAttempt();
        _isRerun = false;
        if (++_recoveries > MaxRecoveries)
            Fail($"a worker was lost again after {MaxRecoveries} recoveries.");
    }

    private void EndAttempt()
    {
        _attempt = null;
        _waitedTicks = 0;
        _ticksWithWorkers = 0;
    }

    /// <summary>Setting up counts as the run's work only when it is done again, after the first window.</summary>
    private Usage UsageOf(ClusterAttempt attempt) =>
        new(attempt.Metrics, RecoveryCpuS: _lostCpuSeconds + attempt.SetupCpuSeconds ?? 0);

    private void Fail(string reason)
    {
        Context.Parent.Tell(new PlacementFailed(reason));
        Context.Stop(Self);
    }
}
