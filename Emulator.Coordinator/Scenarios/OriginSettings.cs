using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Scenarios;

/// <summary>
/// The sensors at which traffic starts. A file gives <c>source</c>, <c>all</c>, a list of ids or <c>{fraction: F}</c>.
/// </summary>
public sealed record Origins
{
    /// <summary>Only the source.</summary>
    public static Origins Source { get; } = new() { Word = "source" };

    /// <summary>Every sensor. Under <c>collect</c> that leaves out the source.</summary>
    public static Origins All { get; } = new() { Word = "all" };

    [Setting("These sensors.")]
    public IReadOnlyList<string>? Ids { get; init; }

    [Setting("This share of the sensors, drawn once from the seed. Never the source.", Above = 0, Max = 1)]
    public decimal? Fraction { get; init; }

    /// <summary>The word by which a file names this choice, if it has one.</summary>
    internal string? Word { get; private init; }

    internal bool IsWellFormed =>
        this
            is { Word: not null, Ids: null, Fraction: null }
                or { Word: null, Ids.Count: > 0, Fraction: null }
                or { Word: null, Ids: null, Fraction: not null };

    /// <summary>As a file writes it.</summary>
    public override string ToString() =>
        Word ?? (Ids is null ? $"{{fraction: {SettingText.Of(Fraction ?? 0)}}}" : SettingText.Of(Ids));

    internal static Origins? OfWord(string word) => Array.Find([Source, All], origins => origins.Word == word);
}
