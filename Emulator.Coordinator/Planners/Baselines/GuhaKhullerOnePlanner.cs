using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Planners.Baselines;

/// <summary>Guha and Khuller's first algorithm: a greedy tree that looks one sensor ahead.</summary>
internal sealed class GuhaKhullerOnePlanner()
    : RelayPlanner(
        "guha-khuller-1",
        "Grows one tree by the sensor, or the pair of neighbours, that covers the most new sensors."
    )
{
    protected override IEnumerable<int> ChooseRelays(BackboneProblem problem, Scenario scenario, Network network)
    {
        var tree = new GrowingTree(problem.Links);
        bool[] hearsFirst = new bool[network.Count];
        return tree.Grow(
            problem.Root,
            sensor => tree.UncoveredListeners(sensor) + BestPartner(sensor).Extra,
            sensor => BestPartner(sensor).Partner
        );

        // Finds the uncovered neighbour that would cover the most sensors beyond those that the first covers.
        (int? Partner, int Extra) BestPartner(int first)
        {
            int[] candidates = Array.FindAll(problem.Links.Listeners(first).ToArray(), listener =>
                !tree.IsCovered(listener)
            );
            Array.ForEach(candidates, candidate => hearsFirst[candidate] = true);
            (int? Partner, int Extra) best = (null, 0);
            foreach (int candidate in candidates)
            {
                int extra = 0;
                foreach (int listener in problem.Links.Listeners(candidate))
                    extra += tree.IsCovered(listener) | hearsFirst[listener] ? 0 : 1;
                if (extra > best.Extra)
                    best = (candidate, extra);
            }

            Array.ForEach(candidates, candidate => hearsFirst[candidate] = false);
            return best;
        }
    }
}
