using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Planners.Baselines;

/// <summary>
/// Grows a forest of relays greedily. A relay may start a new tree, and trees merge where they touch. All links must be
/// two-way.
/// </summary>
internal sealed class GrowingForest(BackboneProblem problem)
{
    private const int None = -1;

    private readonly UnionFind _trees = new(problem.Links.Sensors);

    /// <summary>An area is a component of the graph whose links have a relay at one end or both.</summary>
    private readonly UnionFind _areas = new(problem.Links.Sensors);

    /// <summary>For each covered sensor, one relay in its range. A relay's entry is itself.</summary>
    private readonly int[] _dominator = [.. Enumerable.Repeat(None, problem.Links.Sensors)];
    private readonly long[] _lastCounted = new long[problem.Links.Sensors];
    private long _countStamp;

    public IEnumerable<int> Relays => problem.Sensors.Where(IsRelay);

    /// <summary>Adds the problem's root, then the sensor with the highest gain, until none gains anything.</summary>
    /// <param name="gain">A sensor's gain. It may rise only when a neighbour becomes a relay.</param>
    public void Grow(Func<int, int> gain)
    {
        var queue = new LazyGreedyQueue(sensor => IsRelay(sensor) ? 0 : gain(sensor));
        Add(problem.Root);
        Array.ForEach(problem.Sensors, queue.Offer);
        while (queue.TryTake(out int best))
        {
            Add(best);
            foreach (int neighbour in problem.Links.Listeners(best))
                queue.Offer(neighbour);
        }
    }

    /// <summary>
    /// Joins the trees by adding the ends of each link between two of them. Every sensor must be covered already.
    /// </summary>
    public void ConnectTrees()
    {
        foreach (int sensor in problem.Sensors)
        {
            foreach (int neighbour in problem.Links.Listeners(sensor))
            {
                if (AreInDifferentTrees(sensor, neighbour))
                    Add(sensor);
                if (AreInDifferentTrees(sensor, neighbour))
                    Add(neighbour);
            }
        }
    }

    /// <summary>Counts the uncovered sensors among this one and its neighbours.</summary>
    public int UncoveredAround(int sensor)
    {
        int uncovered = _dominator[sensor] == None ? 1 : 0;
        foreach (int neighbour in problem.Links.Listeners(sensor))
            uncovered += _dominator[neighbour] == None ? 1 : 0;
        return uncovered;
    }

    /// <summary>How many fewer trees there would be with this relay, which is -1 where it would start one.</summary>
    public int TreesSaved(int sensor) => CountAdjacentSets(sensor, _trees, relaysOnly: true) - 1;

    public int AreasSaved(int sensor) => CountAdjacentSets(sensor, _areas, relaysOnly: false);

    private bool IsRelay(int sensor) => _dominator[sensor] == sensor;

    private bool AreInDifferentTrees(int a, int b) => _trees.Find(_dominator[a]) != _trees.Find(_dominator[b]);

    private int CountAdjacentSets(int sensor, UnionFind groups, bool relaysOnly)
    {
        int others = 0;
        _lastCounted[groups.Find(sensor)] = ++_countStamp;
        foreach (int neighbour in problem.Links.Listeners(sensor))
        {
            if (relaysOnly && !IsRelay(neighbour))
                continue;
            int group = groups.Find(neighbour);
            others += _lastCounted[group] == _countStamp ? 0 : 1;
            _lastCounted[group] = _countStamp;
        }

        return others;
    }

    private void Add(int relay)
    {
        _dominator[relay] = relay;
        foreach (int neighbour in problem.Links.Listeners(relay))
        {
            _areas.Union(neighbour, relay);
            if (IsRelay(neighbour))
                _trees.Union(neighbour, relay);
            else if (_dominator[neighbour] == None)
                _dominator[neighbour] = relay;
        }
    }
}
