using Emulator.Coordinator.Planners.Baselines;
using Emulator.Coordinator.Planners.Bounds;
using Emulator.Coordinator.Planners.Emcds;
using Emulator.Coordinator.Planners.Search;
using Emulator.Coordinator.Planners.Trees;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Planners.Common;

/// <summary>An algorithm that sees the whole network at once. It keeps no state, so threads may share it.</summary>
internal abstract class Planner(string name, string description)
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

    public string Name { get; } = name;

    public string Description { get; } = description;

    /// <summary>The planner that <c>planner.name</c> names.</summary>
    /// <exception cref="ScenarioException">It names none.</exception>
    public static Planner Of(Scenario scenario)
    {
        string? name = scenario.Planner.Name;
        string names = $"{string.Join(", ", All.SkipLast(1).Select(planner => planner.Name))} or {All[^1].Name}";
        return All.FirstOrDefault(planner => planner.Name == name)
            ?? throw new ScenarioException(
                "planner.name",
                name is null ? $"is needed. Give --algorithm with {names}." : $"must be {names}, not \"{name}\"."
            );
    }

    /// <summary>Refuses what <see cref="Run"/> would refuse, without doing the work.</summary>
    /// <exception cref="ScenarioException">The scenario is beyond this planner.</exception>
    public virtual void Check(Scenario scenario, Network network) { }

    /// <summary>The verified answer for a resolved scenario and its network.</summary>
    /// <exception cref="ScenarioException">The scenario is beyond this planner.</exception>
    public abstract PlannerResult Run(Scenario scenario, Network network);
}
