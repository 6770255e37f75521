using Akka.Actor;
using Emulator.Host.Cluster.Membership;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Sweeps.Tasks;

namespace Emulator.Host.Cluster.Sweeps;

/// <summary>The coordinator's session with one sweep worker: its pending tasks and the channel to it.</summary>
internal sealed class SweepWorkerSession
{
    private const int Worker = 1;

    private readonly ChunkedChannel _channel;
    private readonly LinkStallDetector _stallDetector;
    private readonly int _slots;
    private readonly HashSet<string> _filesSent = [];

    /// <param name="number">The session's number, which is counted from 1 and never reused.</param>
    /// <param name="id">The worker.</param>
    /// <param name="slots">How many tasks the worker runs at a time.</param>
    /// <param name="system">The coordinator's actor system.</param>
    /// <param name="failureTicks">The failure timeout.</param>
    public SweepWorkerSession(int number, WorkerId id, int slots, ActorSystem system, int failureTicks)
    {
        IActorRef worker = ClusterSystem.ResolvePeer(system, id.Address, ClusterSystem.WorkerRole);
        Id = id;
        _slots = slots;
        _channel = new ChunkedChannel(number, 0, [ActorRefs.Nobody, worker]);
        _stallDetector = new LinkStallDetector(2, failureTicks);
        worker.Tell(new StartSweep(number));
    }

    public WorkerId Id { get; }

    public int Number => _channel.Attempt;

    /// <summary>The numbers of the tasks whose results have not arrived.</summary>
    public SortedSet<int> PendingTasks { get; } = [];

    public bool HasFreeSlot => PendingTasks.Count < _slots;

    public void Assign(SweepTask task)
    {
        // Files can be large, so each is sent once and tasks refer to it by path.
        foreach (var file in task.Bundle.Files.Where(file => _filesSent.Add(file.Path)))
            _channel.Send(Worker, file);
        ScenarioBundle pathsOnly = task.Bundle with
        {
            Files = [.. task.Bundle.Files.Select(file => file with { Bytes = [] })],
        };
        _channel.Send(Worker, task with { Bundle = pathsOnly });
        PendingTasks.Add(task.Number);
    }

    public SweepTaskResult? Receive(Chunk chunk) =>
        _channel.Receive(chunk) is SweepTaskResult done && PendingTasks.Remove(done.Number) ? done : null;

    /// <summary>Advances stall detection by one tick, and returns whether chunks have stopped arriving.</summary>
    public bool HasStalled(WorkerStatus status)
    {
        ChunkCounts? workerCounts = status.Progress?.Attempt == Number ? status.Progress.Value.Counts : null;
        return _stallDetector.Tick([_channel.Counts, workerCounts]) is not null;
    }
}
