using Emulator.Host.Cluster.Messaging;

namespace Emulator.Host.Cluster.Membership;

/// <summary>A worker that must be given up, and why.</summary>
/// <param name="Worker">The worker.</param>
/// <param name="Reason">The cause, as the user reads it.</param>
/// <param name="IsPartitioned">Whether it still reaches the coordinator, but not all of its peers.</param>
internal sealed record WorkerFailure(WorkerId Worker, string Reason, bool IsPartitioned);

/// <summary>
/// A heartbeat failure detector, which decides when a worker is given up: when it has been silent, or unreachable for a
/// peer, for longer than the failure timeout. It counts ticks and never reads a clock.
/// </summary>
internal sealed class WorkerFailureDetector(int failureTicks)
{
    private const int ResponsiveTicks = 2;

    private readonly OrderedDictionary<WorkerId, int> _silentTicks = [];
    private readonly Dictionary<long, int> _unreachableTicks = [];

    /// <summary>
    /// Whether every worker has answered recently. One outage may take several workers, and a run that restarted at
    /// once would be placed on some of them.
    /// </summary>
    public bool AreAllResponsive => _silentTicks.Values.All(ticks => ticks <= ResponsiveTicks);

    public void RecordHeartbeat(WorkerId worker) => _silentTicks[worker] = 0;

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

    public void Remove(WorkerId worker)
    {
        _silentTicks.Remove(worker);

        // The removed worker may be the one that reported the others unreachable, so their counts restart.
        foreach (long uid in _unreachableTicks.Keys.ToArray())
            _unreachableTicks[uid] = 0;
    }

    /// <summary>Advances by one tick, and returns at most one failed worker.</summary>
    public WorkerFailure? Tick()
    {
        WorkerId[] workers = [.. _silentTicks.Keys];
        foreach (WorkerId worker in workers)
        {
            _silentTicks[worker]++;
            if (_unreachableTicks.TryGetValue(worker.Uid, out int ticks))
                _unreachableTicks[worker.Uid] = ticks + 1;
        }

        int silent = Array.FindIndex(workers, worker => _silentTicks[worker] > failureTicks);
        if (silent >= 0)
            return new(workers[silent], "it has been silent for longer than the failure timeout", IsPartitioned: false);

        // A worker that wakes from a pause briefly reports all others unreachable, so such a report has to last.
        // When two workers report each other, evicting the newer one clears the other.
        int cutOff = Array.FindLastIndex(workers, worker =>
            _unreachableTicks.GetValueOrDefault(worker.Uid) > failureTicks
        );
        return cutOff >= 0 ? new(workers[cutOff], "another member cannot reach it", IsPartitioned: true) : null;
    }
}
