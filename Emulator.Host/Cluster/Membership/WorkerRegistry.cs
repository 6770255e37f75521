using Emulator.Host.Cluster.Messaging;

namespace Emulator.Host.Cluster.Membership;

/// <summary>
/// Tracks the workers, and decides when one must be given up. It counts ticks and never reads a clock.
/// </summary>
internal sealed class WorkerRegistry(int failureTicks)
{
    private const int ResponsiveTicks = 2;

    private readonly List<Entry> _workers = [];
    private readonly HashSet<long> _up = [];
    private readonly HashSet<long> _gone = [];
    private readonly HashSet<string> _partitionedHosts = [];
    private readonly Dictionary<long, int> _unreachableTicks = [];

    /// <summary>
    /// Whether every worker has answered recently. One outage may take several workers, and a run that restarted at
    /// once would be placed on some of them.
    /// </summary>
    public bool AreAllResponsive => _workers.TrueForAll(entry => entry.SilentTicks <= ResponsiveTicks);

    /// <summary>The workers that are up in the cluster and have sent a status, in order of arrival.</summary>
    public IReadOnlyList<WorkerStatus> Ready =>
        [.. _workers.Where(entry => _up.Contains(entry.Status.Worker.Uid)).Select(entry => entry.Status)];

    public IEnumerable<WorkerId> All => _workers.Select(entry => entry.Status.Worker);

    /// <summary>Returns false for an evicted worker, which stays evicted whatever it sends.</summary>
    public bool RecordStatus(WorkerStatus status)
    {
        if (_gone.Contains(status.Worker.Uid))
            return false;
        if (_workers.Find(entry => entry.Status.Worker == status.Worker) is { } known)
        {
            known.Status = status;
            known.SilentTicks = 0;
        }
        else
        {
            _workers.Add(new Entry { Status = status });
        }

        return true;
    }

    /// <summary>
    /// Counts any traffic as a heartbeat, because a long message delays the statuses queued behind it.
    /// </summary>
    public void RecordActivity(WorkerId worker) =>
        _workers.Find(entry => entry.Status.Worker == worker)?.SilentTicks = 0;

    public void MarkUp(long uid) => _up.Add(uid);

    /// <summary>
    /// Records that some member, not necessarily the coordinator, has lost or regained contact with this one.
    /// </summary>
    public void MarkReachable(long uid, bool isReachable)
    {
        if (isReachable)
            _unreachableTicks.Remove(uid);
        else
            _unreachableTicks.TryAdd(uid, 0);
    }

    /// <summary>Records that the worker reaches the coordinator but not all of its peers.</summary>
    public void MarkPartitioned(WorkerId worker) => _partitionedHosts.Add(worker.Address.Host);

    /// <summary>
    /// A partitioned host would rejoin at once and stall the next attempt too, so it is admitted only when no worker is
    /// left.
    /// </summary>
    public bool Admits(string host) => _workers.Count == 0 || !_partitionedHosts.Contains(host);

    /// <summary>Returns false if the worker was not registered.</summary>
    public bool Remove(WorkerId worker)
    {
        if (!_gone.Add(worker.Uid) || _workers.RemoveAll(entry => entry.Status.Worker == worker) == 0)
            return false;

        // The removed worker may be the one that reported the others unreachable, so their counts restart.
        foreach (long uid in _unreachableTicks.Keys.ToArray())
            _unreachableTicks[uid] = 0;
        return true;
    }

    /// <summary>Advances by one tick, and returns a worker to evict with the reason.</summary>
    public (WorkerId Worker, string Reason)? Tick()
    {
        foreach (Entry entry in _workers)
        {
            long uid = entry.Status.Worker.Uid;
            entry.SilentTicks++;
            if (_unreachableTicks.TryGetValue(uid, out int ticks))
                _unreachableTicks[uid] = ticks + 1;
        }

        if (_workers.Find(entry => entry.SilentTicks > failureTicks) is { } silent)
            return (silent.Status.Worker, "it has been silent for longer than the failure timeout");

        // A worker that wakes from a pause accuses all the others for a moment, so an accusation has to last. And of
        // two that accuse each other one must go, which clears the other.
        if (
            _workers.FindLast(entry => _unreachableTicks.GetValueOrDefault(entry.Status.Worker.Uid) > failureTicks)
            is not { } accused
        )
        {
            return null;
        }

        MarkPartitioned(accused.Status.Worker);
        return (accused.Status.Worker, "another member cannot reach it");
    }

    private sealed class Entry
    {
        public required WorkerStatus Status { get; set; }

        public int SilentTicks { get; set; }
    }
}
