using System.Globalization;
using System.Text.RegularExpressions;
using Emulator.Coordinator.Topologies;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Sweeps.Summaries;

/// <summary>
/// Merges the warnings of a sweep's runs. Warnings that differ only in their numbers become one, in which each number
/// that varies is replaced by its range, so that no run's numbers pass for those of the others. The sensors that
/// they name are kept only if the warnings are equal.
/// </summary>
internal static partial class MergedRunWarnings
{
    public const int MaxWarnings = 20;

    /// <summary>Returns the merged warnings, the most frequent first.</summary>
    public static IEnumerable<string> Of(IEnumerable<FinishedRun> runs)
    {
        IGrouping<string, Occurrence>[] groups =
        [
            .. runs.SelectMany(run => run.Record.Warnings.Select(text => new Occurrence(run, text)))
                .GroupBy(occurrence => Number().Replace(occurrence.Unnamed, "0"))
                .OrderByDescending(group => group.Count()),
        ];
        foreach (var group in groups.Take(MaxWarnings))
            yield return Merge([.. group]);
        if (groups.Length > MaxWarnings)
        {
            yield return $"The runs gave {Wording.Counted(groups.Length - MaxWarnings, "more kind")} of warning. "
                + "journal.jsonl has each run's warnings in full.";
        }
    }

    private static string Merge(Occurrence[] occurrences)
    {
        var (first, text) = occurrences[0];
        string example = $"seed {first.Seed} of cell {first.Cell.Number}";
        int runs = occurrences.DistinctBy(occurrence => (occurrence.Run.Cell.Number, occurrence.Run.Seed)).Count();
        string where = runs == 1 ? $"In {example}" : $"In {runs:N0} runs, such as {example}";
        if (Array.TrueForAll(occurrences, occurrence => occurrence.Text == text))
            return $"{where}: {text}";
        text = occurrences[0].Unnamed;
        if (Array.TrueForAll(occurrences, occurrence => occurrence.Unnamed == text))
            return $"{where}: {text}";

        string[][] numbers = [.. occurrences.Select(occurrence => NumbersIn(occurrence.Unnamed))];
        int position = 0;
        string merged = Number().Replace(text, _ => RangeAt(position++, numbers));
        return $"{where}, with the range over them in brackets: {merged}";
    }

    private static string[] NumbersIn(string text) => [.. Number().Matches(text).Select(match => match.Value)];

    private static string RangeAt(int position, string[][] numbers)
    {
        string[] sorted =
        [
            .. numbers
                .Select(row => row[position])
                .Distinct()
                .OrderBy(number => double.Parse(number, CultureInfo.InvariantCulture)),
        ];
        return sorted.Length == 1 ? sorted[0] : $"[{sorted[0]} to {sorted[^1]}]";
    }

    /// <summary>A number such as 7, 0.25 or 12,000, without the punctuation after it.</summary>
    [GeneratedRegex(@"[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?")]
    private static partial Regex Number();

    private sealed record Occurrence(FinishedRun Run, string Text)
    {
        public string Unnamed => NameList.WithoutAffected(Text);
    }
}
