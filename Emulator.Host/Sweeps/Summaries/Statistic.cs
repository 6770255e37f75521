using Emulator.Coordinator.Studies.Statistics;
using Emulator.Host.Sweeps.Grids;

namespace Emulator.Host.Sweeps.Summaries;

/// <summary>One metric of one cell over all seeds, or its paired difference from the baseline.</summary>
/// <param name="Cell">The cell.</param>
/// <param name="Metric">The metric's dotted name.</param>
/// <param name="Estimate">The estimate from the runs that gave a value.</param>
/// <param name="Censored">How many runs gave no value because they ended first.</param>
/// <param name="Violated">How many runs broke a check. The estimate includes them.</param>
/// <param name="Crashed">How many runs crashed. The estimate excludes them.</param>
internal sealed record Statistic(Cell Cell, string Metric, Estimate Estimate, int Censored, int Violated, int Crashed)
{
    /// <summary>How many runs gave no value for any other reason, as when no election settled.</summary>
    public int Missing { get; init; }

    /// <summary>Whether the estimate leaves runs out.</summary>
    public bool IsPartial => Censored + Crashed + Missing > 0;
}
