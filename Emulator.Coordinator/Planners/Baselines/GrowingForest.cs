using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Planners.Baselines;

/// <summary>Relays that may start anywhere, in trees that merge where they touch. All links go both ways.</summary>
internal sealed class GrowingForest(BackboneProblem problem)
{
    private const int None = -1;

    private readonly UnionFind _trees = new(problem.Links.Sensors);

    /// <summary>Sensors joined by links that have a relay at either end.</summary>
    private readonly UnionFind _areas = new(problem.Links.Sensors);

    /// <summary>A relay in range of each covered sensor. A relay has itself.</summary>
    private readonly int[] _dominator = [.. Enumerable.Repeat(None, problem.Links.Sensors)];
    private readonly long[] _lastCounted = new long[problem.Links.Sensors];
    private long _countStamp;

    public IEnumerable<int> Relays => problem.Sensors.Where(IsRelay);

    /// <summary>Adds the problem's root, then the sensor with the highest gain, until none gains anything.</summary>
    /// <param name="gain">Rises only when a neighbour becomes a relay.</param>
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
    /// Once every sensor is covered: joins the trees through both ends of each link between two of them.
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

    /// <summary>Among the sensor and its neighbours.</summary>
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
