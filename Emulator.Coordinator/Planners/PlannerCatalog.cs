using Emulator.Coordinator.Planners.Baselines;
using Emulator.Coordinator.Planners.Bounds;
using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Planners.Emcds;
using Emulator.Coordinator.Planners.Search;
using Emulator.Coordinator.Planners.Trees;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Planners;

/// <summary>Every planner that a scenario can name. A new planner needs a line here.</summary>
internal static class PlannerCatalog
{
    public static IReadOnlyList<Planner> All { get; } =
    [
        new EmcdsPlanner(),
        new MebsPlanner(),
        new SptPlanner(),
        new GreedyPlanner(),
        new NstPlanner(),
        new GuhaKhullerOnePlanner(),
        new GuhaKhullerTwoPlanner(),
        new RuanPlanner(),
        new LiaoPlanner(),
        new GhasemiPlanner(),
        new LocalSearchPlanner(),
        new LifetimeBoundPlanner(),
    ];

    /// <summary>The planner that <c>planner.name</c> names.</summary>
    /// <exception cref="ScenarioException">It names none.</exception>
    public static Planner Of(Scenario scenario)
    {
        if (scenario.Traffic.Demand != TrafficPattern.SourceBroadcast)
        {
            throw new ScenarioException(
                scenario.Traffic.Collects ? "traffic.pattern" : "traffic.origins",
                "cannot be planned for. The planners' costs and lifetimes are those of broadcasts from the source."
            );
        }

        string? name = scenario.Planner.Name;
        string names = $"{string.Join(", ", All.SkipLast(1).Select(planner => planner.Name))} or {All[^1].Name}";
        return All.FirstOrDefault(planner => planner.Name == name)
            ?? throw new ScenarioException(
                "planner.name",
                name is null ? $"is needed. Give --algorithm with {names}." : $"must be {names}, not \"{name}\"."
            );
    }
}
