using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Planners.Common;

/// <summary>
/// A centralized algorithm, which sees the whole network at once. It keeps no state, so threads may share it.
/// </summary>
internal abstract class Planner(string name, string description)
{
    public string Name { get; } = name;

    public string Description { get; } = description;

    /// <summary>Refuses what <see cref="Run"/> would refuse, without doing the work.</summary>
    /// <exception cref="ScenarioException">This planner does not support the scenario.</exception>
    public virtual void Check(Scenario scenario, Network network) { }

    /// <summary>Computes and verifies the result for a resolved scenario and its network.</summary>
    /// <exception cref="ScenarioException">This planner does not support the scenario.</exception>
    public abstract PlannerResult Run(Scenario scenario, Network network);
}
