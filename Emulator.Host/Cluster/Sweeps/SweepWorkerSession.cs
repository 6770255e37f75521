using Akka.Actor;
using Emulator.Host.Cluster.Membership;
using Emulator.Host.Cluster.Messaging;
using Emulator.Host.Sweeps.Tasks;

namespace Emulator.Host.Cluster.Sweeps;

/// <summary>
/// One worker in a sweep, as the coordinator sees it: the errands that it has, and the mail between the two.
/// </summary>
internal sealed class SweepWorkerSession
{
    private const int Worker = 1;

    private readonly ChunkedChannel _channel;
    private readonly LinkStallDetector _stallDetector;
    private readonly int _slots;
    private readonly HashSet<string> _filesSent = [];

    /// <param name="number">Counted from 1, and never used twice.</param>
    /// <param name="id">The worker.</param>
    /// <param name="slots">How many runs it does at a time.</param>
    /// <param name="system">The coordinator's.</param>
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

    /// <summary>The errands that it has not answered, by number.</summary>
    public SortedSet<int> PendingTasks { get; } = [];

    public bool HasFreeSlot => PendingTasks.Count < _slots;

    public void Assign(SweepTask task)
    {
        // A file may be far larger than anything else here, so it goes once.
        foreach (var file in task.Bundle.Files.Where(file => _filesSent.Add(file.Path)))
            _channel.Send(Worker, file);
        _channel.Send(
            Worker,
            task with
            {
                Bundle = task.Bundle with { Files = [.. task.Bundle.Files.Select(file => file with { Bytes = [] })] },
            }
        );
        PendingTasks.Add(task.Number);
    }

    public SweepTaskResult? Receive(Chunk chunk) =>
        _channel.Receive(chunk) is SweepTaskResult done && PendingTasks.Remove(done.Number) ? done : null;

    /// <summary>One tick of watching for parcels that were sent and do not arrive.</summary>
    public bool HasStalled(WorkerStatus status) =>
        _stallDetector.Tick([_channel.Counts, status.Progress?.Attempt == Number ? status.Progress.Value.Counts : null])
            is not null;
}
