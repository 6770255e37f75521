using Akka.Actor;
using Emulator.Host.Cluster.Membership;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Sweeps;
using Serilog;
using Serilog.Events;

namespace Emulator.Host.Cluster.Sweeps;

/// <summary>
/// Assigns a sweep's tasks to workers with free slots. The tasks of a lost worker go back into the queue.
/// </summary>
internal sealed class SweepSchedulerActor(
    IActorRef membership,
    WorkerRequirements requirements,
    SweepWork work,
    int failureTicks,
    TaskCompletionSource outcome
) : UntypedActor
{
    /// <summary>
    /// The sweep fails after this many losses with no finished run, or twice the workers if that is more.
    /// </summary>
    private const int MaxLossesInARow = 10;

    private readonly SortedSet<int> _queue = [.. Enumerable.Range(0, work.Tasks.Count)];
    private readonly List<SweepWorkerSession> _sessions = [];
    private readonly HashSet<WorkerId> _contributors = [];
    private int _sessionsOpened;
    private int _exited;
    private int _lossesInARow;
    private int _waitedTicks;
    private bool _hasBegun;

    protected override void PreStart() => membership.Tell(new MembershipActor.Subscribe(NeedsPeers: false));

    protected override void OnReceive(object message)
    {
        if (outcome.Task.IsCompleted)
            return;
        try
        {
            Handle(message);
            AssignTasks();
        }
        catch (Exception exception)
        {
            outcome.TrySetException(exception);
        }
    }

    private void Handle(object message)
    {
        switch (message)
        {
            case Chunk chunk when _sessions.Find(session => session.Number == chunk.Attempt) is { } session:
                OnChunk(session, chunk);
                break;
            case MembershipActor.ReadyWorkers ready:
                UpdateSessions(ready.Workers);
                WaitForWorkers();
                break;
            case MembershipActor.WorkerLost lost when SessionOf(lost.Worker) is { } session:
                RequeueTasks(session);
                break;
            case MembershipActor.WorkerProcessExited:
                _exited++;
                break;
            case Interrupt:
                outcome.TrySetCanceled();
                break;
        }
    }

    private SweepWorkerSession? SessionOf(WorkerId worker) => _sessions.Find(session => session.Id == worker);

    private void OnChunk(SweepWorkerSession session, Chunk chunk)
    {
        membership.Tell(new MembershipActor.WorkerHeard(session.Id));
        if (session.Receive(chunk) is not { } result)
            return;
        _contributors.Add(session.Id);
        work.Workers = _contributors.Count;
        _lossesInARow = 0;
        work.Finish(result.Number, result.Read());
    }

    private void RequeueTasks(SweepWorkerSession lost)
    {
        _sessions.Remove(lost);
        _queue.UnionWith(lost.PendingTasks);
        if (++_lossesInARow > Math.Max(MaxLossesInARow, 2 * requirements.Workers))
            throw new ClusterException($"{_lossesInARow} workers were lost without one run being finished.");
    }

    private void UpdateSessions(IReadOnlyList<WorkerStatus> workers)
    {
        const string Stalled = "messages between it and the coordinator do not arrive";
        foreach (WorkerStatus status in workers)
        {
            if (SessionOf(status.Worker) is not { } session)
                OpenSession(status);
            else if (session.HasStalled(status))
                membership.Tell(new MembershipActor.EvictWorker(session.Id, Stalled, [session.Id]));
        }
    }

    private void OpenSession(WorkerStatus status)
    {
        int slots = status.Threads ?? requirements.Threads ?? requirements.CoresOf(status);
        Log.Write(
            requirements.AreLocal ? LogEventLevel.Debug : LogEventLevel.Information,
            "Worker {Worker} has joined, and takes {Runs} at a time",
            status.Worker,
            slots
        );
        _sessions.Add(new SweepWorkerSession(++_sessionsOpened, status.Worker, slots, Context.System, failureTicks));
    }

    /// <summary>
    /// Handles one tick of waiting: for all expected workers at first, and later for any worker at all.
    /// </summary>
    private void WaitForWorkers()
    {
        if (_exited == requirements.Workers)
            throw new ClusterException("every worker process has ended.");
        if (!_hasBegun)
            WaitForExpectedWorkers();
        else if (_sessions.Count == 0)
            WaitForReplacement();
        else
            _waitedTicks = 0;
    }

    private void WaitForExpectedWorkers()
    {
        _waitedTicks++;
        bool hasTimedOut = requirements.AreLocal && _waitedTicks > NodeSettings.ToTicks(WorkerRequirements.JoinTimeout);
        if (_sessions.Count < requirements.Workers - _exited && !hasTimedOut)
            return;
        _hasBegun = true;
        _waitedTicks = 0;
        work.Begin();
    }

    private void WaitForReplacement()
    {
        TimeSpan timeout = requirements.ReplacementTimeout;
        if (++_waitedTicks == 1)
            Log.Warning("No worker is left. Waiting {Seconds:0.###} s for one", timeout.TotalSeconds);
        if (_waitedTicks > NodeSettings.ToTicks(timeout))
            throw new ClusterException($"no worker was left, and none joined within {timeout.TotalSeconds:0.###} s.");
    }

    private void AssignTasks()
    {
        while (_hasBegun && _queue.Count > 0 && LeastLoadedSession() is { } session)
        {
            session.Assign(work.Tasks[_queue.Min]);
            _queue.Remove(_queue.Min);
        }

        if (_queue.Count == 0 && _sessions.TrueForAll(session => session.PendingTasks.Count == 0))
            outcome.TrySetResult();
    }

    private SweepWorkerSession? LeastLoadedSession() =>
        _sessions.Where(session => session.HasFreeSlot).MinBy(session => session.PendingTasks.Count);

    /// <summary>Ends the sweep now, keeping the runs that are finished.</summary>
    internal sealed record Interrupt;
}
