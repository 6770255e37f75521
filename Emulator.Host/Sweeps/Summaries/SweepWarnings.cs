using Emulator.Coordinator.Results;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Tasks;
using Emulator.Host.UserMessages;
using static Emulator.Host.UserMessages.Wording;

namespace Emulator.Host.Sweeps.Summaries;

/// <summary>What a reader must know before quoting a study's statistics.</summary>
internal static class SweepWarnings
{
    public static IEnumerable<string> Of(SweepAnalysis analysis) =>
        [
            .. OfRunCounts(analysis),
            .. OfCensoring(analysis),
            .. OfMissingValues(analysis),
            .. OfIdenticalSeeds(analysis),
            .. MergedRunWarnings.Of(analysis.Runs),
        ];

    private static IEnumerable<string> OfRunCounts(SweepAnalysis analysis)
    {
        var (planned, finished, violated, crashed) = RunCounts.Of(analysis.PlannedRuns, [.. analysis.Runs]);
        if (finished < planned)
            yield return $"Only {finished:N0} of the {planned:N0} runs are finished.";
        if (crashed > 0)
            yield return $"{Counted(crashed, "run")} crashed. The means leave out such runs.";
        if (violated > 0)
            yield return $"{Counted(violated, "run")} broke a check. The means include such runs.";
    }

    private static IEnumerable<string> OfCensoring(SweepAnalysis analysis)
    {
        // A study of a fixed number of broadcasts did not ask for lifetimes.
        bool isFixedLength = analysis.Runs.All(run => run.Record.Ended is null or Ending.Broadcasts);
        var withoutMean = new List<string>();
        foreach (var metric in analysis.Summary.GroupBy(row => row.Metric))
        {
            int censored = metric.Sum(row => row.Censored);
            if (censored == 0)
                continue;
            if (metric.Any(row => row.Estimate.Count > 0))
            {
                yield return $"{metric.Key} is censored in {Counted(censored, "run")} that ended first. "
                    + "Its means leave them out, and so are likely too low.";
            }
            else if (!(isFixedLength && MetricNames.IsLifetime(metric.Key)))
            {
                withoutMean.Add(metric.Key);
            }
        }

        if (withoutMean.Count > 0)
        {
            yield return $"There is no mean of {Spelling.OneOf(withoutMean)}: "
                + "every run ended first, and is counted as censored.";
        }
    }

    private static IEnumerable<string> OfMissingValues(SweepAnalysis analysis) =>
        from row in analysis.Summary
        where row is { Missing: > 0, Estimate.Count: > 0 }
        group row.Missing by row.Metric into missing
        select $"{missing.Key} has no value in {Counted(missing.Sum(), "run")} of cells where other runs gave one. "
            + "Its means leave them out, and so may be biased.";

    private static IEnumerable<string> OfIdenticalSeeds(SweepAnalysis analysis)
    {
        Cell[] cells = [.. analysis.Grid.Cells.Where(cell => AreIdentical(analysis.RunsOf(cell)))];
        if (cells.Length == 0)
            yield break;
        string which = cells.Length switch
        {
            _ when analysis.Grid.Cells.Count == 1 => "",
            1 => $" in the cell with {cells[0].Caption}",
            _ => $" in {cells.Length:N0} cells, such as that with {cells[0].Caption}",
        };
        yield return $"Every seed gives the same result{which}, so an interval there says nothing. "
            + "A fixed network on a perfect radio may leave nothing to chance.";
    }

    private static bool AreIdentical(IEnumerable<FinishedRun> runs)
    {
        RunRecord[] records = [.. runs.Select(run => run.Record).Where(record => record.Status != RunStatus.Crashed)];
        return records.Length > 1 && records.All(record => record.Metrics.SequenceEqual(records[0].Metrics));
    }
}
