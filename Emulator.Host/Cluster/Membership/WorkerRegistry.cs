using Emulator.Host.Cluster.Messaging;

namespace Emulator.Host.Cluster.Membership;

/// <summary>Which workers there are, and when one must be given up. It counts ticks and never reads a clock.</summary>
internal sealed class WorkerRegistry(int failureTicks)
{
    private const int ResponsiveTicks = 2;

    private readonly List<Entry> _workers = [];
    private readonly HashSet<long> _up = [];
    private readonly HashSet<long> _gone = [];
    private readonly HashSet<string> _partitionedHosts = [];
    private readonly Dictionary<long, int> _unreachableTicks = [];

    /// <summary>
    /// Whether every worker is answering. If one outage has taken several, a run that started again at once would be
    /// placed on some of them.
    /// </summary>
    public bool AreAllResponsive => _workers.TrueForAll(entry => entry.SilentTicks <= ResponsiveTicks);

    /// <summary>
    /// Workers that are members of the cluster and have been heard from, in the order in which they came.
    /// </summary>
    public IReadOnlyList<WorkerStatus> Ready =>
        [.. _workers.Where(entry => _up.Contains(entry.Status.Worker.Uid)).Select(entry => entry.Status)];

    public IEnumerable<WorkerId> All => _workers.Select(entry => entry.Status.Worker);

    /// <summary>Returns false for a worker that was given up, which stays given up whatever it says.</summary>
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

    /// <summary>A long message delays the statuses behind it, and is a sign of life itself.</summary>
    public void RecordActivity(WorkerId worker) =>
        _workers.Find(entry => entry.Status.Worker == worker)?.SilentTicks = 0;

    public void MarkUp(long uid) => _up.Add(uid);

    /// <summary>Some member, not necessarily the coordinator, has lost touch with this one or found it again.</summary>
    public void MarkReachable(long uid, bool isReachable)
    {
        if (isReachable)
            _unreachableTicks.Remove(uid);
        else
            _unreachableTicks.TryAdd(uid, 0);
    }

    /// <summary>The worker reaches the coordinator, but not all of its peers.</summary>
    public void MarkPartitioned(WorkerId worker) => _partitionedHosts.Add(worker.Address.Host);

    /// <summary>
    /// A worker behind a cut would join again at once and stall the next attempt too, so it may only when it is needed.
    /// </summary>
    public bool Admits(string host) => _workers.Count == 0 || !_partitionedHosts.Contains(host);

    /// <summary>Returns false if the worker was not on the roster.</summary>
    public bool Remove(WorkerId worker)
    {
        if (!_gone.Add(worker.Uid) || _workers.RemoveAll(entry => entry.Status.Worker == worker) == 0)
            return false;

        // The accuser may be the one that has gone, so accusations start again.
        foreach (long uid in _unreachableTicks.Keys.ToArray())
            _unreachableTicks[uid] = 0;
        return true;
    }

    /// <summary>Returns a worker to give up, and why.</summary>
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
