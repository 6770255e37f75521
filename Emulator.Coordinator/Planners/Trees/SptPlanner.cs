using Emulator.Coordinator.Planners.Common;

namespace Emulator.Coordinator.Planners.Trees;

internal sealed class SptPlanner() : TreePlanner("spt-h", "The tree of the cheapest paths from the source.")
{
    protected override IEnumerable<int> Grow(BackboneProblem problem, double[] power) =>
        new ShortestPaths(problem.Links, problem.Source, power).Senders;
}
