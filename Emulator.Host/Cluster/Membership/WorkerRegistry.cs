using Emulator.Host.Cluster.Messaging;

namespace Emulator.Host.Cluster.Membership;

/// <summary>Tracks which workers have joined, which are ready, and which have been evicted.</summary>
internal sealed class WorkerRegistry(int failureTicks)
{
    private readonly WorkerFailureDetector _detector = new(failureTicks);
    private readonly OrderedDictionary<WorkerId, WorkerStatus> _workers = [];
    private readonly HashSet<long> _up = [];
    private readonly HashSet<long> _evicted = [];
    private readonly HashSet<string> _partitionedHosts = [];

    public bool AreAllResponsive => _detector.AreAllResponsive;

    /// <summary>The workers that are up in the cluster and have sent a status, in order of arrival.</summary>
    public IReadOnlyList<WorkerStatus> Ready => [.. _workers.Values.Where(status => _up.Contains(status.Worker.Uid))];

    public IEnumerable<WorkerId> All => _workers.Keys;

    public WorkerId[] At(HostPort address) => [.. All.Where(worker => worker.Address == address)];

    /// <summary>Returns false for an evicted worker, which stays evicted whatever it sends.</summary>
    public bool RecordStatus(WorkerStatus status)
    {
        if (_evicted.Contains(status.Worker.Uid))
            return false;
        _workers[status.Worker] = status;
        _detector.RecordHeartbeat(status.Worker);
        return true;
    }

    /// <summary>
    /// Counts any traffic as a heartbeat, because a long message delays the statuses queued behind it.
    /// </summary>
    public void RecordActivity(WorkerId worker)
    {
        if (_workers.ContainsKey(worker))
            _detector.RecordHeartbeat(worker);
    }

    public void MarkUp(long uid) => _up.Add(uid);

    public void MarkReachable(long uid, bool isReachable) => _detector.MarkReachable(uid, isReachable);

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
        _evicted.Add(worker.Uid);
        if (!_workers.Remove(worker))
            return false;
        _detector.Remove(worker);
        return true;
    }

    /// <summary>Advances failure detection by one tick, and returns a worker to evict.</summary>
    public WorkerFailure? Tick()
    {
        WorkerFailure? failure = _detector.Tick();
        if (failure is { IsPartitioned: true })
            MarkPartitioned(failure.Worker);
        return failure;
    }
}
