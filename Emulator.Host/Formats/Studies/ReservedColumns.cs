namespace Emulator.Host.Formats.Studies;

/// <summary>The columns that a sweep's tables always have. An axis cannot take one of their names.</summary>
internal static class ReservedColumns
{
    public const string Baseline = "baseline";

    public static IReadOnlyList<string> BeforeMetrics { get; } = ["seed", "digest", "status", "ended"];

    public static IReadOnlyList<string> AfterMetrics { get; } =
    ["message", "cell", "execution.run_s", "execution.run_cpu_s"];

    public static IReadOnlyList<string> OfStatistic { get; } =
    ["figure", "count", "mean", "sd", "ci_low", "ci_high", "min", "max", "censored", "violated", "crashed", "cell"];

    public static bool Contains(string name) =>
        name == Baseline || BeforeMetrics.Concat(AfterMetrics).Concat(OfStatistic).Contains(name);
}
