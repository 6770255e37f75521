using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Planners.Trees;

/// <summary>
/// The node-weighted Steiner tree heuristic, from section 4.3 of Li, Jia and Liu. Take the graph of the links on which
/// the chosen sensors send. An <i>orphan</i> is a strongly connected component that lacks the source and that no link
/// enters, and its <i>head</i> is its lowest index. Each step adds a <i>spider</i>: the shortest paths from one centre
/// to several heads, with the lowest cost per head.
/// </summary>
internal sealed class NstPlanner()
    : TreePlanner(
        "nst-h",
        "Joins orphaned parts by the cheapest spiders of paths. Within 1 + 2 ln(n - 1) of the least cost."
    )
{
    /// <summary>The table of all paths takes 12 bytes a pair, which is 300 MB at this size.</summary>
    private const int MaxSensors = 5000;

    public override void Check(Scenario scenario, Network network)
    {
        base.Check(scenario, network);
        if (network.Reachable > MaxSensors)
        {
            throw new ScenarioException(
                "planner.name",
                $"is nst-h, which keeps a path for every pair and takes at most {MaxSensors:N0} sensors, "
                    + $"not {network.Reachable:N0}. Use greedy-h."
            );
        }
    }

    protected override IEnumerable<int> Grow(BackboneProblem problem, double[] power)
    {
        // A path is still charged for sensors that are already chosen, so path lengths never change.
        SpiderCentre[] centres = Array.ConvertAll(problem.Sensors, CentreAt);
        bool[] isChosen = new bool[power.Length];
        isChosen[problem.Source] = true;
        while (OrphanHeads(problem, isChosen) is { Count: > 0 } heads)
        {
            bool[] isHead = new bool[power.Length];
            heads.ForEach(head => isHead[head] = true);
            SpiderCentre best = centres.MinBy(centre => centre.BestSpider(isHead).CostPerHead)!;
            var paths = new ShortestPaths(problem.Links, best.Sensor, power);
            IEnumerable<int> nearestHeads = paths.ByDistance.Where(sensor => isHead[sensor]);
            foreach (int sender in nearestHeads.Take(best.BestSpider(isHead).Heads).SelectMany(paths.SendersTo))
                isChosen[sender] = true;
        }

        // The result is a breadth-first tree in which only the chosen sensors relay.
        double[] hopCost = Array.ConvertAll(isChosen, chosen => chosen ? 1 : double.PositiveInfinity);
        return new ShortestPaths(problem.Links, problem.Source, hopCost).Senders;

        SpiderCentre CentreAt(int sensor)
        {
            int minHeads = sensor == problem.Source ? 1 : 2;
            return new SpiderCentre(sensor, new ShortestPaths(problem.Links, sensor, power), power[sensor], minHeads);
        }
    }

    /// <summary>
    /// Finds the heads in two passes. Flooding in order of index starts a flood at every head, and also at some sensors
    /// that a later flood would reach. Flooding from those starts in reverse order leaves only the heads.
    /// </summary>
    private static List<int> OrphanHeads(BackboneProblem problem, bool[] isChosen) =>
        FloodStarts(problem, isChosen, Enumerable.Reverse(FloodStarts(problem, isChosen, problem.Sensors)));

    private static List<int> FloodStarts(BackboneProblem problem, bool[] isChosen, IEnumerable<int> order)
    {
        var starts = new List<int>();
        bool[] isReached = new bool[isChosen.Length];
        var frontier = new Stack<int>();
        foreach (int start in order.Prepend(problem.Source).Where(sensor => !isReached[sensor]))
        {
            starts.Add(start);
            frontier.Push(start);
            while (frontier.TryPop(out int sensor))
            {
                if (isChosen[sensor] && !isReached[sensor])
                {
                    foreach (int listener in problem.Links.Listeners(sensor))
                        frontier.Push(listener);
                }

                isReached[sensor] = true;
            }
        }

        // The first flood is the source's.
        return starts[1..];
    }

    /// <summary>
    /// A candidate centre, with the sensors that it reaches, nearest first. A path's length leaves out both ends.
    /// </summary>
    private sealed class SpiderCentre(int sensor, ShortestPaths paths, double power, int minHeads)
    {
        private readonly int[] _nearest = [.. paths.ByDistance];
        private readonly double[] _lengths =
        [
            .. paths.ByDistance.Select(end => end == sensor ? 0 : paths.Length[end] - power),
        ];

        public int Sensor => sensor;

        /// <summary>Finds the lowest cost per head, and how many of the nearest heads give it.</summary>
        public (double CostPerHead, int Heads) BestSpider(bool[] isHead)
        {
            double cost = power;
            int heads = 0;
            for (int i = 0; i < _nearest.Length && (heads < minHeads || _lengths[i] * heads < cost); i++)
            {
                if (isHead[_nearest[i]])
                {
                    cost += _lengths[i];
                    heads++;
                }
            }

            return (heads < minHeads ? double.PositiveInfinity : cost / heads, heads);
        }
    }
}
