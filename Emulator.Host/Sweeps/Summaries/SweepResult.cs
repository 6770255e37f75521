using Emulator.Coordinator.Results;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Tasks;

namespace Emulator.Host.Sweeps.Summaries;

/// <summary><c>sweep.json</c>, field for field. Paths and commands are relative to the results folder.</summary>
internal sealed record SweepResult
{
    private const int MaxProblems = 100;

    public int Version { get; init; } = 1;

    public string ToolVersion { get; init; } = BuildInfo.Version;

    public required string Name { get; init; }

    public required string? Title { get; init; }

    /// <summary>The varied keys.</summary>
    public required IReadOnlyList<string> Keys { get; init; }

    public required IReadOnlyList<long> Seeds { get; init; }

    public required RunCounts Runs { get; init; }

    public required IReadOnlyList<CellEntry> Cells { get; init; }

    /// <summary>The metrics to show first.</summary>
    public required IReadOnlyList<string> Headline { get; init; }

    /// <summary>Each metric's name in words, with its unit.</summary>
    public required IReadOnlyDictionary<string, string> Labels { get; init; }

    public required IReadOnlyList<StatisticEntry> Summary { get; init; }

    /// <summary>Each cell minus its baseline, paired by seed.</summary>
    public required IReadOnlyList<StatisticEntry> Paired { get; init; }

    /// <summary>The charts.</summary>
    public required IReadOnlyList<ChartEntry> Figures { get; init; }

    /// <summary>The first runs that crashed or broke a check.</summary>
    public required IReadOnlyList<ProblemEntry> Problems { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public required SweepExecution Execution { get; init; }

    public static SweepResult Of(SweepAnalysis analysis, SweepCharts charts, SweepExecution execution)
    {
        Grid grid = analysis.Grid;
        Study study = grid.Study;
        IEnumerable<FinishedRun> crashesFirst = analysis
            .Runs.Where(run => run.Record.Status != RunStatus.Ok)
            .OrderByDescending(run => run.Record.Status);
        return new SweepResult
        {
            Name = study.Name,
            Title = study.Title,
            Keys = [.. study.Axes.Select(axis => axis.Key)],
            Seeds = study.Seeds,
            Runs = RunCounts.Of(analysis.PlannedRuns, [.. analysis.Runs]),
            Cells = [.. grid.Cells.Select(cell => CellEntry.Of(cell, analysis))],
            Headline = charts.Headline,
            Labels = new OrderedDictionary<string, string>(
                FinishedRun
                    .MetricsOf(analysis.Runs)
                    .Select(name =>
                        KeyValuePair.Create(name, MetricNames.Label(name, grid.EnergyUnit, grid.TrafficUnit))
                    )
            ),
            Summary = [.. analysis.Summary.Select(StatisticEntry.Of)],
            Paired = [.. analysis.Paired.Select(StatisticEntry.Of)],
            Figures = [.. charts.Files.Select(chart => chart.Entry)],
            Problems = [.. crashesFirst.Take(MaxProblems).Select(ProblemEntry.Of)],
            Warnings = [.. grid.Warnings, .. SweepWarnings.Of(analysis), .. charts.Warnings],
            Execution = execution with { RunCpuS = Math.Round(analysis.Runs.Sum(run => run.Record.RunCpuS), 4) },
        };
    }
}

internal sealed record RunCounts(int Planned, int Finished, int Violated, int Crashed)
{
    /// <summary>The runs in which a check judged too little.</summary>
    public int Inconclusive { get; init; }

    public static RunCounts Of(int planned, FinishedRun[] runs) =>
        new(
            planned,
            runs.Length,
            runs.Count(run => run.Record.Status == RunStatus.Violated),
            runs.Count(run => run.Record.Status == RunStatus.Crashed)
        )
        {
            Inconclusive = runs.Count(run => run.Record.IsInconclusive),
        };
}

/// <param name="Cell">Its number.</param>
/// <param name="Values">Each varied key's value, as the CSV files have it.</param>
/// <param name="Captions">The same values in words.</param>
/// <param name="Mode">Whether it was emulated or planned.</param>
/// <param name="Scenario">Its scenario's file.</param>
/// <param name="Repeat">The command that repeats one of its runs, with a seed in place of <c>SEED</c>.</param>
/// <param name="Baseline">The cell that it is compared with.</param>
/// <param name="Runs">How its runs went.</param>
internal sealed record CellEntry(
    int Cell,
    OrderedDictionary<string, string> Values,
    IReadOnlyList<string> Captions,
    StudyMode Mode,
    string Scenario,
    string Repeat,
    int? Baseline,
    RunCounts Runs
)
{
    public static CellEntry Of(Cell cell, SweepAnalysis analysis)
    {
        Study study = analysis.Grid.Study;
        return new CellEntry(
            cell.Number,
            new(study.Axes.Zip(cell.Choices, (axis, choice) => KeyValuePair.Create(axis.Key, choice.Label))),
            [.. cell.Choices.Select(choice => choice.Caption)],
            cell.Bundle.Mode,
            cell.File,
            cell.RepeatCommand("SEED"),
            cell.Baseline,
            RunCounts.Of(study.Seeds.Count, [.. analysis.RunsOf(cell)])
        );
    }
}

internal sealed record StatisticEntry(
    int Cell,
    string Figure,
    int Count,
    double? Mean,
    double? Sd,
    double? CiLow,
    double? CiHigh,
    double? Min,
    double? Max,
    int Censored
)
{
    public static StatisticEntry Of(Statistic row)
    {
        var (count, mean, sd, low, high, min, max) = row.Estimate;
        return new(row.Cell.Number, row.Metric, count, mean, sd, low, high, min, max, row.Censored);
    }

    /// <summary>The mean and its margin, rounded to two significant digits of the margin.</summary>
    public string? FormatMean()
    {
        if (Mean is not { } mean)
            return null;
        if (CiHigh - mean is not (> 0 and double margin))
            return $"{mean:#,0.######}";
        string format = $"N{Math.Clamp(1 - (int)Math.Floor(Math.Log10(margin)), 0, 12)}";
        return $"{mean.ToString(format, null)} ± {margin.ToString(format, null)}";
    }
}

internal sealed record ChartEntry(string File, string Title, string Figure);

internal sealed record ProblemEntry(int Cell, long Seed, RunStatus Status, string Message, string Repeat)
{
    public static ProblemEntry Of(FinishedRun run) =>
        new(run.Cell.Number, run.Seed, run.Record.Status, run.Record.Message!, run.Cell.RepeatCommand($"{run.Seed}"));
}

/// <summary>How this invocation of the sweep was executed.</summary>
/// <param name="Workers">How many workers finished a run.</param>
/// <param name="RunS">This process's wall time.</param>
internal sealed record SweepExecution(int Workers, double RunS)
{
    /// <summary>The runs that <c>--resume</c> found finished.</summary>
    public int EarlierRuns { get; init; }

    /// <summary>The CPU time of all runs, including the earlier ones.</summary>
    public double RunCpuS { get; init; }
}
