using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Diagnosis;

/// <summary>
/// Finds where a broadcast stopped on its way to each sensor that missed it. The way is a shortest path, by Dijkstra's
/// algorithm, from any sensor that had it. A link costs its expected transmissions (ETX), and more the less the
/// protocol was meant to use it.
/// </summary>
internal sealed class MissAnalysis(BroadcastHistory history, Network network)
{
    private const double MaxEtx = 1000;
    private const double ParentLinkCost = 0.01;

    // A copy that failed explains more than a neighbour's silence, and so does a relay that was down.
    private const double SilenceCost = 0.5;
    private const double DownRelayCost = 2;
    private const double LeafCost = 100;
    private const double BarrierCost = 1e12;

    private PathEntry[]? _ways;
    private HashSet<int> _relays = [];
    private SimTime? _longestHold;

    public BroadcastHistory History => history;

    public Network Network => network;

    /// <summary>The sensors that were up at the injection, and did not deliver it by the deadline.</summary>
    public IEnumerable<int> Missed =>
        Sensors.Where(sensor =>
            !history.IsDelivered(sensor) && network.TakesPart(sensor) && !history.WereDown.ContainsKey(sensor)
        );

    private IEnumerable<int> Sensors => Enumerable.Range(0, network.Count);

    /// <summary>Where it stopped for a sensor that did not deliver it in time.</summary>
    public Stop StopFor(int sensor)
    {
        int origin = history.Origin;
        if (!network.TakesPart(sensor))
            return new Stop(MissCause.Unreachable, StopKind.NoLink, sensor, sensor);
        if (history.WereDown.ContainsKey(sensor))
            return new Stop(MissCause.Down, StopKind.NotOwed, sensor, sensor);
        if (history[sensor].Delivered is not null)
            return new Stop(MissCause.Late, StopKind.DeliveredLate, sensor, sensor);
        if (history.HadAt(sensor) is not null)
            return new Stop(MissCause.Ignored, StopKind.NotDelivered, sensor, sensor);
        if (history[origin].Sent is null)
        {
            return history.AnyAttemptOf(origin) is { Dropped: not DropReason.Stopped }
                ? new Stop(MissCause.Dropped, StopKind.Dropped, origin, origin)
                : new Stop(MissCause.NeverSent, StopKind.AtOrigin, origin, origin);
        }

        PathEntry way = (_ways ??= Search())[sensor];
        return way.Stop switch
        {
            null => new Stop(MissCause.Unreachable, StopKind.NoLink, sensor, sensor),
            { } stop when !way.IsLiving => stop with { Cause = MissCause.Unreachable },
            { } stop => stop,
        };
    }

    /// <summary>The sensors by which it came, or would have come, from the first to this one.</summary>
    public List<int> PathTo(int sensor)
    {
        var way = new List<int>();
        var seen = new HashSet<int>();
        for (int? at = sensor; at is { } here && seen.Add(here); at = Previous(here))
            way.Add(here);
        way.Reverse();
        return way;
    }

    private int? Previous(int sensor) =>
        sensor == history.Origin ? null
        : history.HadAt(sensor) is not null ? history[sensor].From
        : _ways?[sensor] is { Stop: not null } way ? way.Previous
        : null;

    private PathEntry[] Search()
    {
        var ways = new PathEntry[network.Count];
        var queue = new PriorityQueue<int, (double Cost, int Sensor)>();
        var living = new Stack<int>();
        _relays = [.. history.Relays];

        IEnumerable<(int From, int To)> frontier = Sensors
            .Where(sensor => history.HadAt(sensor) is not null)
            .SelectMany(from => LackingListeners(from).Select(to => (from, to)))
            .Union(history.FailedCopies.Keys.Where(link => history.HadAt(link.To) is null));
        foreach (var (from, to) in frontier.Order())
        {
            var (stop, cost) = StopBetween(from, to);
            Relax(from, to, cost, stop);
            if (!stop.IsBarrier)
                MarkLiving(to);
        }

        while (living.TryPop(out int from))
            LackingListeners(from).FindAll(to => history.Epoch.Connects(from, to)).ForEach(MarkLiving);

        while (queue.TryDequeue(out int from, out var reached))
        {
            if (reached.Cost > ways[from].Cost)
                continue;
            foreach (int to in LackingListeners(from))
            {
                var (barrier, cost) = Onward(from, to);
                Stop before = ways[from].Stop!.Value;
                Relax(from, to, reached.Cost + cost, before.IsBarrier ? before : barrier ?? before);
            }
        }

        return ways;

        void Relax(int from, int to, double cost, Stop stop)
        {
            if (ways[to].Stop is not null && ways[to].Cost <= cost)
                return;
            ways[to] = new PathEntry(cost, from, stop, ways[to].IsLiving);
            queue.Enqueue(to, (cost, to));
        }

        void MarkLiving(int sensor)
        {
            if (ways[sensor].IsLiving || history.WereDown.ContainsKey(sensor))
                return;
            ways[sensor].IsLiving = true;
            living.Push(sensor);
        }
    }

    private List<int> LackingListeners(int sensor)
    {
        var lacking = new List<int>();
        foreach (int listener in history.Epoch.Links.Listeners(sensor))
        {
            if (history.HadAt(listener) is null && network.TakesPart(listener))
                lacking.Add(listener);
        }

        return lacking;
    }

    /// <summary>Why it did not pass from a sensor that had it to one that never did.</summary>
    private (Stop, double Cost) StopBetween(int from, int to)
    {
        if (history.FailedCopies.TryGetValue((from, to), out FailedCopy? copy))
        {
            double copyEtx = Etx(copy.Epoch, from, to);
            return copy.Outcome switch
            {
                CopyOutcome.Lost => Found(MissCause.Lost, StopKind.CopyFailed, copyEtx),
                CopyOutcome.Collided => Found(MissCause.Collided, StopKind.CopyFailed, copyEtx),
                _ when IsTrainCutShort(from, to, copy) => Found(MissCause.Down, StopKind.SenderStopped, copyEtx),
                _ => Found(MissCause.Down, StopKind.CopyFailed, copyEtx),
            };
        }

        SendAttempt? attempt = history.AttemptOver(from, to);
        NetworkEpoch epoch = attempt?.Epoch ?? history.Epoch;
        if (!epoch.Connects(from, to))
            return Found(MissCause.Unreachable, StopKind.LinkGone, BarrierCost);
        double etx = Etx(epoch, from, to);
        double silence = etx + SilenceCost + (IsLeaf(from) && !IsParent(from, to) ? LeafCost : 0);
        return attempt switch
        {
            { Dropped: DropReason.Stopped } => Found(MissCause.Down, StopKind.SenderStopped, etx),
            { Dropped: not null } => Found(MissCause.Dropped, StopKind.Dropped, etx),
            { IsAtFullPower: false } => Found(MissCause.Lost, StopKind.TooWeak, etx + SilenceCost),
            { } => Found(MissCause.Late, StopKind.InFlight, etx),
            _ when StoppedTooSoon(from) => Found(MissCause.Down, StopKind.SenderStopped, silence),
            _ => Found(MissCause.NotForwarded, StopKind.SenderSilent, silence),
        };

        (Stop, double) Found(MissCause cause, StopKind kind, double cost) => (new Stop(cause, kind, from, to), cost);
    }

    /// <summary>The cost of a link between two sensors that never had it, and any barrier on it.</summary>
    private (Stop? Barrier, double Cost) Onward(int from, int to)
    {
        bool isConnected = history.Epoch.Connects(from, to);
        double etx = IsParent(from, to) ? ParentLinkCost : Etx(history.Epoch, from, to);
        if (history.WereDown.ContainsKey(from))
        {
            bool wasNeeded = isConnected && (IsParent(from, to) || _relays.Contains(from));
            var down = new Stop(MissCause.Down, StopKind.SenderDown, from, to);
            return (down, etx + (wasNeeded ? DownRelayCost : BarrierCost));
        }

        return isConnected
            ? (null, etx + (IsLeaf(from) && !IsParent(from, to) ? LeafCost : 0))
            : (new Stop(MissCause.Unreachable, StopKind.LinkGone, from, to), BarrierCost);
    }

    /// <summary>Under low-power listening, a sender may go down before a neighbour wakes for its train.</summary>
    private bool IsTrainCutShort(int from, int to, FailedCopy copy) =>
        history.WentDown.GetValueOrDefault(from)?.Since <= copy.Time
        && history.WentDown[from].Since > history[from].Sent
        && !history.WereDown.ContainsKey(to)
        && !(history.WentDown.GetValueOrDefault(to)?.Since <= copy.Time);

    /// <summary>Whether a sensor went down sooner after getting it than some other took to forward it.</summary>
    private bool StoppedTooSoon(int sensor)
    {
        if (!history.WentDown.TryGetValue(sensor, out Outage? outage) || outage.Since < history.HadAt(sensor))
            return false;
        _longestHold ??= Sensors
            .Where(each => each != history.Origin)
            .Max(each => history[each].Sent - history[each].Heard)
            ?? history.Deadline - history.Injected;
        return outage.Since - history.HadAt(sensor) <= _longestHold;
    }

    private static double Etx(NetworkEpoch epoch, int from, int to) => Math.Min(MaxEtx, 1 / epoch.Prr(from, to));

    private bool IsParent(int parent, int child) => history.Parents.GetValueOrDefault(child, -1) == parent;

    private bool IsLeaf(int sensor) => _relays.Count > 0 && sensor != history.Origin && !_relays.Contains(sensor);

    /// <summary>The best way to a sensor. <c>IsLiving</c> says whether any path of living sensors led to it.</summary>
    private record struct PathEntry(double Cost, int Previous, Stop? Stop, bool IsLiving);
}
