using Emulator.Host.Reports;
using Emulator.Host.Sweeps.Summaries;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Terminal;

/// <summary>Prints a sweep's result for a person to read.</summary>
internal static class SweepSummary
{
    private const int MaxCells = 40,
        MaxMetrics = 4,
        MaxProblems = 3;

    public static void Print(SweepResult result, string folder)
    {
        Output.Line(
            $"{result.Title ?? result.Name}: {Wording.Counted(result.Cells.Count, "cell")} of "
                + $"{Wording.Counted(result.Seeds.Count, "seed")}\n"
        );
        if (result.Headline.Count > 0)
            PrintMeans(result);
        Output.Table([
            .. result
                .Problems.Take(MaxProblems)
                .SelectMany(problem =>
                    ((string, string)[])
                        [
                            ($"{problem.Status}", problem.Message),
                            (
                                "",
                                problem.Repeat.Replace(
                                    " cells/",
                                    $" {Path.Combine(folder, "cells")}/",
                                    StringComparison.Ordinal
                                )
                            ),
                        ]
                ),
            ("Results", folder),
            ("Report", ReportPage.PathIn(folder)),
        ]);
    }

    private static void PrintMeans(SweepResult result)
    {
        bool isPaired = result.Paired.Count > 0;
        string[] metrics = [.. result.Headline.Take(isPaired ? MaxMetrics - 1 : MaxMetrics)];
        var summary = result.Summary.ToDictionary(row => (row.Cell, row.Figure));
        var paired = result.Paired.Where(row => row.Figure == metrics[0]).ToDictionary(row => row.Cell);
        Columns([
            [
                .. result.Keys,
                Heading(metrics[0]),
                .. isPaired ? ["less baseline"] : (string[])[],
                .. metrics[1..].Select(Heading),
            ],
            .. result.Cells.Take(MaxCells).Select(Row),
        ]);
        Output.Line(
            "\n  Means with 95% "
                + $"intervals.{(result.Cells.Count > MaxCells ? $" The other {result.Cells.Count - MaxCells:N0} cells are in summary.csv." : "")}\n"
        );

        string[] Row(CellEntry cell)
        {
            string[] means = [.. metrics.Select(metric => Describe(summary.GetValueOrDefault((cell.Cell, metric))))];
            string[] difference = !isPaired
                ? []
                : [cell.Baseline is null ? "" : Describe(paired.GetValueOrDefault(cell.Cell))];
            return [.. cell.Captions, means[0], .. difference, .. means[1..]];
        }
    }

    private static string Heading(string metric) =>
        metric.EndsWith("_s", StringComparison.Ordinal) ? $"{metric[..^2]} (s)" : metric;

    /// <summary>Formats a mean and its margin, rounded to two significant digits of the margin.</summary>
    private static string Describe(StatisticEntry? row)
    {
        if (row is not { Mean: { } mean })
            return row is { Censored: > 0 } ? "censored" : "-";
        string censored = row.Censored > 0 ? $" ({row.Censored:N0} censored)" : "";
        if (row.CiHigh - mean is not (> 0 and double margin))
            return $"{mean:#,0.######}{censored}";
        string format = $"N{Math.Clamp(1 - (int)Math.Floor(Math.Log10(margin)), 0, 12)}";
        return $"{mean.ToString(format, null)} ± {margin.ToString(format, null)}{censored}";
    }

    private static void Columns(string[][] rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
        {
            Output.Line(
                $"  {string.Join("  ", row.Select((text, column) => text.PadRight(widths[column])))}".TrimEnd()
            );
        }
    }
}
