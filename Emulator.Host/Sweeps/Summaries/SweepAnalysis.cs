using System.Text.RegularExpressions;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Studies.Statistics;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Tasks;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Sweeps.Summaries;

internal sealed record FinishedRun(Cell Cell, long Seed, RunRecord Record)
{
    /// <summary>Returns a metric, or null if the run lacks it or ended before it was known.</summary>
    public double? this[string metric] =>
        Record.Figures.TryGetValue(metric, out double? value) ? value
        : MetricNames.IsCounter(metric) && Record.Status != RunStatus.Crashed && Cell.Bundle.Mode == StudyMode.Run ? 0
        : null;

    /// <summary>Returns the metrics that any of these runs has, grouped by section.</summary>
    public static string[] MetricsOf(IEnumerable<FinishedRun> runs) =>
        [
            .. runs.SelectMany(run => run.Record.Figures.Keys)
                .Distinct()
                .GroupBy(name => name.Split('.')[0])
                .SelectMany(section => section),
        ];

    public bool IsCensored(string metric) =>
        Record.Figures.TryGetValue(metric, out double? value) && value is null && MetricNames.CanBeCensored(metric);
}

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

/// <summary>The statistics of a study's finished runs, and what a reader must know before quoting them.</summary>
internal sealed partial class SweepAnalysis
{
    private readonly ILookup<int, FinishedRun> _byCell;

    /// <param name="grid">The study.</param>
    /// <param name="runs">The finished runs, in order of cell and seed.</param>
    public SweepAnalysis(Grid grid, IReadOnlyList<FinishedRun> runs)
    {
        Grid = grid;
        Runs = runs;
        _byCell = runs.ToLookup(run => run.Cell.Number);
        string[] metrics = FinishedRun.MetricsOf(runs);
        Summary =
        [
            .. from cell in grid.Cells
            from metric in metrics
            where HasMetric(cell.Number, metric)
            select Measure(cell, metric, [.. RunsOf(cell).Select(run => (run, run))], (run, _) => run[metric]),
        ];
        Paired =
        [
            .. from cell in grid.Cells
            where cell.Baseline is not null
            let pairs = RunsOf(cell)
                .Join(
                    _byCell[cell.Baseline!.Value],
                    run => run.Seed,
                    run => run.Seed,
                    (run, baseline) => (run, baseline)
                )
                .ToArray()
            from metric in metrics
            where HasMetric(cell.Number, metric) && HasMetric(cell.Baseline!.Value, metric)
            select Measure(cell, metric, pairs, (run, baseline) => run[metric] - baseline[metric]),
        ];
    }

    public Grid Grid { get; }

    public IReadOnlyList<FinishedRun> Runs { get; }

    public IReadOnlyList<Statistic> Summary { get; }

    public IReadOnlyList<Statistic> Paired { get; }

    public int PlannedRuns => Grid.Cells.Count * Grid.Study.Seeds.Count;

    public IEnumerable<FinishedRun> RunsOf(Cell cell) => _byCell[cell.Number];

    public IEnumerable<string> Warnings()
    {
        if (Runs.Count < PlannedRuns)
            yield return $"Only {Runs.Count:N0} of the {PlannedRuns:N0} runs are finished.";
        if (Runs.Count(run => run.Record.Status == RunStatus.Crashed) is > 0 and int crashed)
            yield return $"{Wording.Counted(crashed, "run")} crashed. The means leave out such runs.";
        if (Runs.Count(run => run.Record.Status == RunStatus.Violated) is > 0 and int violated)
            yield return $"{Wording.Counted(violated, "run")} broke a check. The means include such runs.";
        var censored = Summary
            .GroupBy(row => row.Metric)
            .Where(metric => metric.Any(row => row.Censored > 0))
            .ToLookup(metric => metric.Any(row => row.Estimate.Count > 0));
        foreach (var metric in censored[true])
        {
            yield return $"{metric.Key} is censored in {Wording.Counted(metric.Sum(row => row.Censored), "run")} that "
                + "ended first. Its means leave them out, and so are likely too low.";
        }

        // A study of a fixed number of broadcasts did not ask for lifetimes.
        bool isFixedLength = Runs.All(run => run.Record.Ended is null or Ending.Broadcasts);
        if (
            censored[false]
                .Select(metric => metric.Key)
                .Where(metric => !(isFixedLength && MetricNames.IsLifetime(metric)))
                .ToArray()
            is [_, ..] unseen
        )
        {
            yield return $"There is no mean of {Spelling.OneOf(unseen)}: every run ended first, and is counted as censored.";
        }

        foreach (
            var metric in Summary.Where(row => row is { Missing: > 0, Estimate.Count: > 0 }).GroupBy(row => row.Metric)
        )
        {
            yield return $"{metric.Key} has no value in {Wording.Counted(metric.Sum(row => row.Missing), "run")} of cells "
                + "where other runs gave one. Its means leave them out, and so may be biased.";
        }

        if (Grid.Cells.Where(GivesOneResult).ToArray() is [var first, ..] alike)
        {
            string cells =
                Grid.Cells.Count == 1 ? ""
                : alike.Length == 1 ? $" in the cell with {first.Caption}"
                : $" in {alike.Length:N0} cells, such as that with {first.Caption}";
            yield return $"Every seed gives the same result{cells}, so an interval there says nothing. "
                + "A fixed network on a perfect radio may leave nothing to chance.";
        }

        foreach (
            var same in Runs.SelectMany(run => run.Record.Warnings, (run, text) => (run, text))
                .GroupBy(said => Number().Replace(said.text, ""))
        )
        {
            yield return $"In {Wording.Counted(same.Count(), "run")}, such as seed {same.First().run.Seed} of cell "
                + $"{same.First().run.Cell.Number}: {same.First().text}";
        }
    }

    private static Statistic Measure(
        Cell cell,
        string metric,
        (FinishedRun Run, FinishedRun Other)[] pairs,
        Func<FinishedRun, FinishedRun, double?> value
    )
    {
        return new Statistic(
            cell,
            metric,
            Estimate.Of([.. pairs.Select(pair => value(pair.Run, pair.Other)).OfType<double>()]),
            Count(run => run.IsCensored(metric)),
            Count(run => run.Record.Status == RunStatus.Violated),
            Count(run => run.Record.Status == RunStatus.Crashed)
        )
        {
            Missing = Count(run =>
                run[metric] is null && !run.IsCensored(metric) && run.Record.Status != RunStatus.Crashed
            ),
        };

        int Count(Func<FinishedRun, bool> holds) => pairs.Count(pair => holds(pair.Run) || holds(pair.Other));
    }

    /// <summary>A cell in which every run crashed keeps its rows, so that it cannot go unnoticed.</summary>
    private bool HasMetric(int cell, string metric) =>
        _byCell[cell].Any(run => run.Record.Figures.ContainsKey(metric) || run[metric] is not null)
        || _byCell[cell].All(run => run.Record.Status == RunStatus.Crashed);

    private bool GivesOneResult(Cell cell) =>
        RunsOf(cell).Where(run => run.Record.Status != RunStatus.Crashed).ToArray() is [var first, _, ..] runs
        && runs.All(run => run.Record.Figures.SequenceEqual(first.Record.Figures));

    [GeneratedRegex("[0-9][0-9,.]*")]
    private static partial Regex Number();
}
