using Emulator.Coordinator.Studies.Statistics;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Tasks;

namespace Emulator.Host.Sweeps.Summaries;

/// <summary>The statistics of a study's finished runs: each metric of each cell, and its paired difference.</summary>
internal sealed class SweepAnalysis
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
            let pairs = PairsOf(cell)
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
        _byCell[cell].Any(run => run.Record.Metrics.ContainsKey(metric) || run[metric] is not null)
        || _byCell[cell].All(run => run.Record.Status == RunStatus.Crashed);

    /// <summary>Pairs each run of a cell with the baseline's run of the same seed.</summary>
    private (FinishedRun Run, FinishedRun Baseline)[] PairsOf(Cell cell) =>
        [.. RunsOf(cell).Join(_byCell[cell.Baseline!.Value], run => run.Seed, run => run.Seed, ValueTuple.Create)];
}
