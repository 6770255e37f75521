using Emulator.Host.Reports;
using Emulator.Host.Sweeps.Summaries;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Terminal;

/// <summary>Prints a sweep's result for a person to read.</summary>
internal static class SweepSummary
{
    private const int MaxCells = 40;
    private const int MaxMetrics = 4;
    private const int MaxProblems = 3;

    public static void Print(SweepResult result, string folder)
    {
        Output.Line(
            $"{result.Title ?? result.Name}: {Wording.Counted(result.Cells.Count, "cell")} of "
                + $"{Wording.Counted(result.Seeds.Count, "seed")}\n"
        );
        if (result.Headline.Count > 0)
            PrintMeans(result);
        Output.Table(Rows(result, folder));
    }

    private static IEnumerable<(string, string)> Rows(SweepResult result, string folder)
    {
        string cells = Path.Combine(folder, "cells");
        foreach (ProblemEntry problem in result.Problems.Take(MaxProblems))
        {
            yield return ($"{problem.Status}", problem.Message);
            yield return ("", problem.Repeat.Replace(" cells/", $" {cells}/", StringComparison.Ordinal));
        }

        yield return ("Results", folder);
        yield return ("Report", ReportPage.PathIn(folder));
    }

    private static void PrintMeans(SweepResult result)
    {
        bool isPaired = result.Paired.Count > 0;
        string[] metrics = [.. result.Headline.Take(isPaired ? MaxMetrics - 1 : MaxMetrics)];
        var summary = result.Summary.ToDictionary(row => (row.Cell, row.Figure));
        var paired = result.Paired.Where(row => row.Figure == metrics[0]).ToDictionary(row => row.Cell);
        List<string> header = [.. result.Keys, .. metrics.Select(Heading)];
        if (isPaired)
            header.Insert(result.Keys.Count + 1, "less baseline");
        PrintColumns([header, .. result.Cells.Take(MaxCells).Select(Row)]);
        int hidden = result.Cells.Count - MaxCells;
        string more = hidden > 0 ? $" The other {hidden:N0} cells are in summary.csv." : "";
        Output.Line($"\n  Means with 95% intervals.{more}\n");

        List<string> Row(CellEntry cell)
        {
            List<string> means =
            [
                .. metrics.Select(metric => Describe(summary.GetValueOrDefault((cell.Cell, metric)))),
            ];
            if (isPaired)
                means.Insert(1, cell.Baseline is null ? "" : Describe(paired.GetValueOrDefault(cell.Cell)));
            return [.. cell.Captions, .. means];
        }
    }

    private static string Heading(string metric) =>
        metric.EndsWith("_s", StringComparison.Ordinal) ? $"{metric[..^2]} (s)" : metric;

    private static string Describe(StatisticEntry? row)
    {
        if (row?.FormatMean() is not { } mean)
            return row is { Censored: > 0 } ? "censored" : "-";
        return row.Censored > 0 ? $"{mean} ({row.Censored:N0} censored)" : mean;
    }

    private static void PrintColumns(List<string>[] rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (List<string> row in rows)
        {
            IEnumerable<string> padded = row.Select((text, column) => text.PadRight(widths[column]));
            Output.Line($"  {string.Join("  ", padded)}".TrimEnd());
        }
    }
}
