using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Planners.Trees;

/// <summary>
/// Dijkstra's tree where leaving a sensor costs its power. Of equals the lower index is settled first, and the first
/// parent found is kept.
/// </summary>
internal sealed class ShortestPaths
{
    private const int None = -1;

    private readonly int _root;
    private readonly int[] _parent;

    /// <param name="links">Who hears whom.</param>
    /// <param name="root">Where every path starts.</param>
    /// <param name="power">Infinite for a sensor that may not relay.</param>
    public ShortestPaths(LinkTable links, int root, double[] power)
    {
        _root = root;
        _parent = new int[links.Sensors];
        Length = new double[links.Sensors];
        Array.Fill(_parent, None);

        // All of a sensor's links cost the same, so sensors are queued by what their listeners would pay, and no offer
        // is ever beaten.
        var senders = new PriorityQueue<int, (double Offer, double Length, int Index)>([
            (root, (power[root], 0, root)),
        ]);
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

    /// <summary>The sensors reached, by rising length.</summary>
    public List<int> ByDistance { get; }

    /// <summary>The root and every parent.</summary>
    public IEnumerable<int> Senders => _parent.Where(parent => parent != None).Append(_root).Distinct();

    /// <summary>Those that transmit on the path to a sensor.</summary>
    public IEnumerable<int> SendersTo(int sensor)
    {
        while ((sensor = _parent[sensor]) != None)
            yield return sensor;
    }
}
