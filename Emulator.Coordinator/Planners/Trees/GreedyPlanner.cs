using Emulator.Coordinator.Planners.Common;

namespace Emulator.Coordinator.Planners.Trees;

internal sealed class GreedyPlanner()
    : TreePlanner("greedy-h", "Grows a tree from the source by the most newly covered sensors for each unit of power.")
{
    protected override IEnumerable<int> Grow(BackboneProblem problem, double[] power)
    {
        var tree = new GrowingTree(problem.Links);
        return tree.Grow(problem.Source, sensor => tree.UncoveredListeners(sensor) / power[sensor]);
    }
}
