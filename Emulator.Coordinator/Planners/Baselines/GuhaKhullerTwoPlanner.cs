using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Planners.Baselines;

/// <summary>Guha and Khuller's second algorithm. A piece is an uncovered sensor or a tree of relays.</summary>
internal sealed class GuhaKhullerTwoPlanner()
    : RelayPlanner(
        "guha-khuller-2",
        "Adds the sensor that leaves the fewest pieces, then joins those by chains of two."
    )
{
    protected override IEnumerable<int> ChooseRelays(BackboneProblem problem, Scenario scenario, Network network)
    {
        var forest = new GrowingForest(problem);
        forest.Grow(sensor => forest.UncoveredAround(sensor) + forest.TreesSaved(sensor));
        forest.ConnectTrees();
        return forest.Relays;
    }
}
