using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Planners.Baselines;

/// <summary>
/// Applies Wu and Li's marking, then unmarks in random order each sensor that its marked neighbours can replace.
/// </summary>
internal sealed class GhasemiPlanner()
    : RelayPlanner(
        "ghasemi-like",
        "Marks sensors that have two neighbours out of each other's range, "
            + "and prunes them in a random order. A reconstruction."
    )
{
    protected override IEnumerable<int> ChooseRelays(BackboneProblem problem, Scenario scenario, Network network)
    {
        bool[] isMarked = new bool[network.Count];
        foreach (int sensor in problem.Sensors)
            isMarked[sensor] = HasUnconnectedNeighbours(problem.Links, sensor);

        // In a clique the marking selects nobody.
        isMarked[problem.Source] |= problem.IsRooted || !isMarked.Contains(true);

        var rng = new CounterRng(scenario.Seed, Name);
        IEnumerable<int> removable = problem.Sensors.Where(sensor => isMarked[sensor] && problem.MayRemove(sensor));
        foreach (int sensor in removable.OrderBy(sensor => rng.Uniform(sensor, 0)))
            isMarked[sensor] = !IsRedundant(problem.Links, sensor, isMarked);

        return problem.Sensors.Where(sensor => isMarked[sensor]);
    }

    private static bool HasUnconnectedNeighbours(LinkTable links, int sensor)
    {
        ReadOnlySpan<int> neighbours = links.Listeners(sensor);
        foreach (int neighbour in neighbours)
        {
            if (CommonIndices(neighbours, links.Listeners(neighbour)).Count < neighbours.Length - 1)
                return true;
        }

        return false;
    }

    /// <summary>Whether some connected group of the sensor's marked neighbours covers all its neighbours.</summary>
    private static bool IsRedundant(LinkTable links, int sensor, bool[] isMarked)
    {
        ReadOnlySpan<int> neighbours = links.Listeners(sensor);
        bool[] isGrouped = new bool[neighbours.Length];
        for (int first = 0; first < neighbours.Length; first++)
        {
            if (isGrouped[first] || !isMarked[neighbours[first]])
                continue;
            var covered = new HashSet<int> { first };
            var frontier = new Queue<int>([first]);
            while (frontier.TryDequeue(out int member))
            {
                isGrouped[member] = true;
                foreach (int index in CommonIndices(neighbours, links.Listeners(neighbours[member])))
                {
                    if (covered.Add(index) && isMarked[neighbours[index]])
                        frontier.Enqueue(index);
                }

                if (covered.Count == neighbours.Length)
                    return true;
            }
        }

        return false;
    }

    /// <summary>Intersects two sorted lists, and returns the positions of the common items in the first.</summary>
    private static List<int> CommonIndices(ReadOnlySpan<int> list, ReadOnlySpan<int> other)
    {
        var indices = new List<int>();
        int j = 0;
        for (int i = 0; i < list.Length; i++)
        {
            while (j < other.Length && other[j] < list[i])
                j++;
            if (j < other.Length && other[j] == list[i])
                indices.Add(i);
        }

        return indices;
    }
}
