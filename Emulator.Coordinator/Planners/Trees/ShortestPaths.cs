using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Planners.Trees;

/// <summary>
/// Dijkstra's shortest-path tree, where leaving a sensor costs its transmit power. On a tie the lower index is settled
/// first, and the first parent found is kept.
/// </summary>
internal sealed class ShortestPaths
{
    private const int None = -1;

    private readonly int _root;
    private readonly int[] _parent;

    /// <param name="links">Who hears whom.</param>
    /// <param name="root">Where every path starts.</param>
    /// <param name="power">Each sensor's transmit power, or infinity if it may not relay.</param>
    public ShortestPaths(LinkTable links, int root, double[] power)
    {
        _root = root;
        _parent = new int[links.Sensors];
        Length = new double[links.Sensors];
        Array.Fill(_parent, None);

        // All links from a sensor cost the same, so it is queued by the distance that it offers its listeners. The
        // first offer that a listener gets is then the best.
        var senders = new PriorityQueue<int, (double Offer, double Length, int Index)>();
        senders.Enqueue(root, (power[root], 0, root));
        ByDistance = [root];
        while (senders.TryDequeue(out int sender, out var key) && double.IsFinite(key.Offer))
        {
            foreach (int listener in links.Listeners(sender))
            {
                if (listener == root || _parent[listener] != None)
                    continue;
                _parent[listener] = sender;
                Length[listener] = key.Offer;
                ByDistance.Add(listener);
                senders.Enqueue(listener, (key.Offer + power[listener], key.Offer, listener));
            }
        }
    }

    /// <summary>The summed power of the root and the inner sensors of each path.</summary>
    public double[] Length { get; }

    /// <summary>The sensors reached, nearest first.</summary>
    public List<int> ByDistance { get; }

    /// <summary>The root and every parent.</summary>
    public IEnumerable<int> Senders => _parent.Where(parent => parent != None).Append(_root).Distinct();

    /// <summary>The sensors that transmit on the path to this one.</summary>
    public IEnumerable<int> SendersTo(int sensor)
    {
        for (int sender = _parent[sensor]; sender != None; sender = _parent[sender])
            yield return sender;
    }
}
