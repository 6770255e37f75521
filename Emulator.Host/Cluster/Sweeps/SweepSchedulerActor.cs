using Akka.Actor;
using Emulator.Host.Cluster.Membership;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Cluster.Runs;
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
    private readonly SortedSet<int> _waiting = [.. Enumerable.Range(0, work.Tasks.Count)];
    private readonly List<SweepWorkerSession> _sessions = [];
    private readonly HashSet<WorkerId> _useful = [];
    private int _enlisted;
    private int _exited;
    private int _lossesInARow;
    private int _waitedTicks;
    private bool _hasBegun;

    protected override void PreStart() => membership.Tell(new MembershipActor.Subscribe());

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
                membership.Tell(new MembershipActor.WorkerHeard(session.Id));
                if (session.Receive(chunk) is not { } done)
                    break;
                _useful.Add(session.Id);
                work.Workers = _useful.Count;
                _lossesInARow = 0;
                work.Finish(done.Number, done.Read());
                break;
            case MembershipActor.ReadyWorkers call:
                UpdateSessions(call.Workers);
                WaitForWorkers();
                break;
            case MembershipActor.WorkerLost lost
                when _sessions.Find(session => session.Id == lost.Worker) is { } session:
                _sessions.Remove(session);
                _waiting.UnionWith(session.PendingTasks);
                if (++_lossesInARow > Math.Max(ClusterPlacement.MaxRecoveries, 2 * requirements.Workers))
                    throw new ClusterException($"{_lossesInARow} workers were lost without one run being finished.");
                break;
            case MembershipActor.WorkerProcessExited:
                _exited++;
                break;
            case Interrupt:
                outcome.TrySetCanceled();
                break;
        }
    }

    private void UpdateSessions(IReadOnlyList<WorkerStatus> workers)
    {
        foreach (WorkerStatus status in workers)
        {
            if (_sessions.Find(session => session.Id == status.Worker) is not { } session)
            {
                int slots = status.Threads
                    ?? requirements.Threads
                    ?? Math.Max(1, requirements.AreLocal ? status.Cores / requirements.Workers : status.Cores);
                Log.Write(
                    requirements.AreLocal ? LogEventLevel.Debug : LogEventLevel.Information,
                    "Worker {Worker} has joined, and takes {Runs} at a time",
                    status.Worker,
                    slots
                );
                _sessions.Add(new SweepWorkerSession(++_enlisted, status.Worker, slots, Context.System, failureTicks));
            }
            else if (session.HasStalled(status))
            {
                membership.Tell(
                    new MembershipActor.EvictWorker(
                        session.Id,
                        "messages between it and the coordinator do not arrive",
                        [session.Id]
                    )
                );
            }
        }
    }

    /// <summary>
    /// Handles one tick of waiting: for all expected workers at first, and later for any worker at all.
    /// </summary>
    private void WaitForWorkers()
    {
        if (_exited == requirements.Workers)
            throw new ClusterException("every worker process has ended.");
        _waitedTicks = _hasBegun && _sessions.Count > 0 ? 0 : _waitedTicks + 1;
        if (
            !_hasBegun
            && (
                _sessions.Count >= requirements.Workers - _exited
                || (requirements.AreLocal && _waitedTicks > NodeSettings.ToTicks(ClusterPlacement.JoinTimeout))
            )
        )
        {
            _hasBegun = true;
            _waitedTicks = 0;
            work.Begin();
        }

        if (_hasBegun && _waitedTicks == 1)
        {
            Log.Warning(
                "No worker is left. Waiting {Seconds:0.###} s for one",
                requirements.ReplacementTimeout.TotalSeconds
            );
        }

        if (_hasBegun && _waitedTicks > NodeSettings.ToTicks(requirements.ReplacementTimeout))
        {
            throw new ClusterException(
                $"no worker was left, and none joined within {requirements.ReplacementTimeout.TotalSeconds:0.###} s."
            );
        }
    }

    private void AssignTasks()
    {
        while (
            _hasBegun
            && _waiting.Count > 0
            && _sessions.Where(session => session.HasFreeSlot).MinBy(session => session.PendingTasks.Count)
                is { } session
        )
        {
            session.Assign(work.Tasks[_waiting.Min]);
            _waiting.Remove(_waiting.Min);
        }

        if (_waiting.Count == 0 && _sessions.TrueForAll(session => session.PendingTasks.Count == 0))
            outcome.TrySetResult();
    }

    /// <summary>Ends the sweep now, keeping the runs that are finished.</summary>
    internal sealed record Interrupt;
}
