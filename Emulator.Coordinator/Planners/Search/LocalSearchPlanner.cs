using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Planners.Search;

internal sealed class LocalSearchPlanner()
    : RelayPlanner(
        "local-search",
        "Searches for the smallest backbone by swapping relays, until planner.budget is spent."
    )
{
    /// <summary>
    /// A step visits every relay, and every relay needs its share of steps, so the work grows with the pairs of
    /// sensors. The default budget gives this many visits per pair at 10,000 sensors.
    /// </summary>
    private const double MinVisitsPerPair = 10;

    public override Plan Run(Scenario scenario, Network network)
    {
        Plan plan = base.Run(scenario, network);
        double enough = MinVisitsPerPair * network.Reachable * network.Reachable;
        if (scenario.Planner.BudgetFor(network.Reachable) >= enough)
            return plan;
        string warning =
            "The search stopped early for a network of this size, so much smaller backbones may exist. "
            + $"Raise planner.budget to {Math.Ceiling(enough / 1e6)} or more.";
        return plan with { Warnings = [.. plan.Warnings, warning] };
    }

    protected override IEnumerable<int> ChooseRelays(BackboneProblem problem, Scenario scenario, Network network)
    {
        var tree = new GrowingTree(problem.Links);
        int[] start = [.. tree.Grow(problem.Root, sensor => tree.UncoveredListeners(sensor))];
        var search = new SwapSearch(problem, start, new CounterRng(scenario.Seed, Name));
        return search.Run(scenario.Planner.BudgetFor(problem.Sensors.Length));
    }
}
