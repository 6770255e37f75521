using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Scenarios;

internal sealed record PlannerSettings
{
    [Setting("The planner, which `--algorithm` also sets.")]
    public string? Name { get; init; }

    [Setting(
        "Whether the source must be a relay. Without it a backbone is any connected dominating set, "
            + "as in the benchmarks of that problem."
    )]
    public bool Rooted { get; init; } = true;

    [Setting(
        "How many million links `local-search` may look at. Default: "
            + "0.006 times the square of the number of sensors, and at most 1,000.",
        Min = 0,
        Max = 1e9
    )]
    public double? Budget { get; init; }

    /// <summary>The number of links that a search may look at in a network of this size.</summary>
    public long BudgetFor(int sensors) => (long)(1e6 * (Budget ?? Math.Min(1000, 0.006 * sensors * sensors)));
}
