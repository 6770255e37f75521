using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Yaml;

namespace Emulator.Host.Formats.Studies;

internal enum StudyMode
{
    Run,
    Plan,
}

/// <summary>A study file, read but not yet laid out in cells.</summary>
/// <param name="Name">The file's name without its extension.</param>
/// <param name="Title">Its title, if it has one.</param>
/// <param name="Mode">The mode of every cell that does not set its own.</param>
/// <param name="Scenario">What the cells start from, or null for the defaults.</param>
/// <param name="Seeds">The seeds that every cell is run with.</param>
/// <param name="Axes">The entries of <c>vary</c>.</param>
/// <param name="Baseline">The changes that turn a cell into the one that it is compared with.</param>
/// <param name="Charts">The entries of <c>figures</c>, or null to choose some.</param>
internal sealed record Study(
    string Name,
    string? Title,
    StudyMode Mode,
    YamlNode? Scenario,
    IReadOnlyList<long> Seeds,
    IReadOnlyList<Axis> Axes,
    YamlMap? Baseline,
    IReadOnlyList<ChartRequest>? Charts
)
{
    /// <summary>The one key that a cell may set which is not a scenario's.</summary>
    public const string ModeKey = "mode";
}

/// <summary>One thing that a study varies: a scenario key, or a name for choices that each set several.</summary>
internal sealed record Axis(string Key, IReadOnlyList<Choice> Choices);

/// <summary>One value of an axis.</summary>
/// <param name="Label">The value as the tables show it.</param>
/// <param name="Caption">The value in words, such as <c>mebs, threshold 0.5</c>.</param>
/// <param name="Changes">What it does to the scenario.</param>
internal sealed record Choice(string Label, string Caption, IReadOnlyList<Override> Changes);

/// <summary>
/// A chart of one metric. Each value of an axis that is neither <paramref name="X"/> nor <paramref name="Series"/> gets
/// its own file.
/// </summary>
internal sealed record ChartRequest(
    string Name,
    string Y,
    Axis? X,
    Axis? Series,
    string? Title = null,
    string? XLabel = null,
    string? YLabel = null
)
{
    /// <summary>Whether to draw each cell's difference from its baseline.</summary>
    public bool IsPaired { get; init; }
}
