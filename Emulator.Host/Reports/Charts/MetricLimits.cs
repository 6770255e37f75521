using Emulator.Coordinator.Results;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Sweeps.Summaries;

namespace Emulator.Host.Reports.Charts;

/// <summary>Says which values a metric can take. A confidence interval from few seeds often goes beyond them.</summary>
internal static class MetricLimits
{
    public static ValueLimits Of(string metric, IReadOnlyList<FinishedRun> runs)
    {
        double? max = UpperLimit(metric, runs);

        // A limit must never hide a measured value. A protocol's counter can be negative, for example.
        return new ValueLimits(
            Min: runs.Any(run => run[metric] < 0) ? null : 0,
            Max: max == 0 || runs.Any(run => run[metric] > max) ? null : max
        );
    }

    private static double? UpperLimit(string metric, IReadOnlyList<FinishedRun> runs)
    {
        if (MetricNames.IsCounter(metric))
            return null;
        if (metric.EndsWith("_ratio", StringComparison.Ordinal))
            return 1;
        if (metric is "size" or "backbone.mean_size" or "backbone.first_size")
            return runs.Max(run => run["topology.nodes"]);

        bool countsBroadcasts = metric == "broadcasts.complete" || MetricNames.IsLifetime(metric);
        bool isFixedLength = runs.All(run => run.Record.Ended is null or Ending.Broadcasts);
        return countsBroadcasts && isFixedLength ? runs.Max(run => run["broadcasts.sent"]) : null;
    }
}
