using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Planners.Common;

/// <summary>Grows a tree of relays greedily from a root. A sensor can join only once the tree covers it.</summary>
internal sealed class GrowingTree(LinkTable links)
{
    private readonly bool[] _isCovered = new bool[links.Sensors];
    private readonly List<int> _relays = [];

    /// <summary>Adds a root, then the covered sensor with the highest gain, until none gains anything.</summary>
    /// <param name="root">The first relay.</param>
    /// <param name="gain">
    /// A sensor's gain. It must never rise, and must be 0 for a sensor with no uncovered listener.
    /// </param>
    /// <param name="partner">A listener that joins together with the chosen sensor, if any.</param>
    public List<int> Grow(int root, Func<int, double> gain, Func<int, int?>? partner = null)
    {
        var queue = new LazyGreedyQueue(gain);
        _isCovered[root] = true;
        Add(root, queue);
        while (queue.TryTake(out int best))
        {
            int? second = partner?.Invoke(best);
            Add(best, queue);
            if (second is not null)
                Add(second.Value, queue);
        }

        return _relays;
    }

    public bool IsCovered(int sensor) => _isCovered[sensor];

    public int UncoveredListeners(int sensor)
    {
        int uncovered = 0;
        foreach (int listener in links.Listeners(sensor))
            uncovered += _isCovered[listener] ? 0 : 1;
        return uncovered;
    }

    private void Add(int relay, LazyGreedyQueue queue)
    {
        _relays.Add(relay);
        int[] newlyCovered = Array.FindAll(links.Listeners(relay).ToArray(), listener => !_isCovered[listener]);
        foreach (int listener in newlyCovered)
            _isCovered[listener] = true;
        foreach (int listener in newlyCovered)
            queue.Offer(listener);
    }
}
