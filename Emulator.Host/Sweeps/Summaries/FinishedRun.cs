using Emulator.Host.Formats.Studies;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Tasks;

namespace Emulator.Host.Sweeps.Summaries;

internal sealed record FinishedRun(Cell Cell, long Seed, RunRecord Record)
{
    /// <summary>Returns a metric, or null if the run lacks it or ended before it was known.</summary>
    public double? this[string metric]
    {
        get
        {
            if (Record.Metrics.TryGetValue(metric, out double? value))
                return value;

            // A protocol's counter is absent from the result until it is first incremented.
            bool wasEmulated = Record.Status != RunStatus.Crashed && Cell.Bundle.Mode == StudyMode.Run;
            return wasEmulated && (MetricNames.IsCounter(metric) || MetricNames.IsOfFrameKind(metric)) ? 0 : null;
        }
    }

    /// <summary>Returns the metrics that any of these runs has, grouped by section.</summary>
    public static string[] MetricsOf(IEnumerable<FinishedRun> runs) =>
        [
            .. runs.SelectMany(run => run.Record.Metrics.Keys)
                .Distinct()
                .GroupBy(name => name.Split('.')[0])
                .SelectMany(section => section),
        ];

    public bool IsCensored(string metric) =>
        Record.Metrics.TryGetValue(metric, out double? value) && value is null && MetricNames.CanBeCensored(metric);
}
