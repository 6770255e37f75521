using System.Globalization;
using Emulator.Coordinator.Settings;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Formats.Tables;
using Emulator.Host.Sweeps.Grids;

namespace Emulator.Host.Sweeps.Summaries;

/// <summary>The lines of a sweep's CSV files.</summary>
internal static class SweepTables
{
    public static IEnumerable<string> Runs(Grid grid, IReadOnlyList<FinishedRun> runs)
    {
        // A key and a metric can share a name. The key energy.initial is one battery, and the metric is the sum of all.
        string[] metrics = FinishedRun.MetricsOf(runs);
        yield return Line([
            .. Keys(grid),
            .. ReservedColumns.BeforeMetrics,
            .. metrics.Select(metric => Keys(grid).Contains(metric) ? $"result.{metric}" : metric),
            .. ReservedColumns.AfterMetrics,
            LabelColumn(grid),
        ]);
        foreach (FinishedRun run in runs)
        {
            var (cell, seed, record) = run;
            yield return Line([
                .. Labels(cell),
                seed,
                record.Digest,
                record.Status,
                record.Ended,
                .. metrics.Select(metric => run[metric]),
                record.Message?.ReplaceLineEndings(" "),
                cell.Number,
                record.RunS,
                record.RunCpuS,
                PlainLabel(grid, cell),
            ]);
        }
    }

    public static IEnumerable<string> Summary(Grid grid, IEnumerable<Statistic> rows) =>
        rows.Select(row => Line([.. Values(row), PlainLabel(grid, row.Cell)]))
            .Prepend(Line([.. Keys(grid), .. ReservedColumns.OfStatistic, LabelColumn(grid)]));

    public static IEnumerable<string> Paired(Grid grid, IEnumerable<Statistic> rows) =>
        rows.Select(row => Line([.. Values(row), row.Cell.Baseline, PlainLabel(grid, row.Cell)]))
            .Prepend(
                Line([.. Keys(grid), .. ReservedColumns.OfStatistic, ReservedColumns.Baseline, LabelColumn(grid)])
            );

    private static IEnumerable<string> Keys(Grid grid) => grid.Study.Axes.Select(axis => axis.Key);

    private static IEnumerable<string> Labels(Cell cell) => cell.Choices.Select(choice => choice.Label);

    /// <summary>An axis may be called <c>label</c> too.</summary>
    private static string LabelColumn(Grid grid) => Keys(grid).Contains("label") ? "cell.label" : "label";

    /// <summary>A number says nothing without its key.</summary>
    private static string PlainLabel(Grid grid, Cell cell) =>
        string.Join(
            "; ",
            Keys(grid)
                .Zip(cell.Choices, (key, choice) =>
                    decimal.TryParse(choice.Caption, CultureInfo.InvariantCulture, out _)
                        ? $"{key} {choice.Caption}"
                        : choice.Caption
                )
        );

    private static object?[] Values(Statistic row)
    {
        var (count, mean, sd, low, high, min, max) = row.Estimate;
        return
        [
            .. Labels(row.Cell),
            row.Metric,
            count,
            mean,
            sd,
            low,
            high,
            min,
            max,
            row.Censored,
            row.Violated,
            row.Crashed,
            row.Cell.Number,
        ];
    }

    private static string Line(object?[] values) => string.Join(',', values.Select(Field));

    private static string Field(object? value) =>
        value switch
        {
            null => "",
            string text => CsvText.Escape(text),
            _ => SettingText.Of(value),
        };
}
