using Emulator.Host.Formats.Studies;
using Emulator.Host.Sweeps.Summaries;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Reports.Charts;

/// <summary>Turns the statistics of one panel into a chart's labels, points and notes.</summary>
internal sealed class ChartBuilder(SweepAnalysis analysis, ChartRequest request, Statistic[] rows)
{
    private readonly double[]? _xValues = request.X is null ? null : KeyLabels.Numbers(request.X);

    /// <param name="panel">The values of the keys that are fixed in this panel. The title lists them.</param>
    public Chart Build(IEnumerable<(Axis Axis, Choice Choice)> panel)
    {
        string metric = MetricNames.Label(request.Y, analysis.Grid.EnergyUnit, analysis.Grid.TrafficUnit);
        string yLabel = request.IsPaired ? $"{metric}, less the baseline's" : metric;
        IEnumerable<string> fixedKeys = panel.Select(key => $"{Label(key.Axis)}: {key.Choice.Caption}");
        IEnumerable<string> categories = ChoicesOf(request.X).Select(x => x?.Caption ?? analysis.Grid.Study.Name);
        ValueLimits limits = MetricLimits.Of(request.Y, analysis.Runs);
        if (request.IsPaired)
            limits = limits.OfDifference();
        return new Chart
        {
            Title = string.Join(". ", fixedKeys.Prepend(request.Title ?? yLabel)),
            XLabel = request.XLabel ?? (request.X is null ? "Scenario" : Label(request.X)),
            YLabel = request.YLabel ?? yLabel,
            Categories = _xValues is null ? [.. categories] : null,
            LegendTitle = request.Series is null ? null : Label(request.Series),
            YLimits = limits,
            Series = [.. ChoicesOf(request.Series).Select(SeriesOf)],
            Notes = [.. IntervalNotes(limits), .. RunNotes()],
        };
    }

    /// <summary>A missing axis has one choice, null, which every cell matches.</summary>
    private static Choice?[] ChoicesOf(Axis? axis) => axis is null ? [null] : [.. axis.Choices];

    private static bool Matches(Statistic row, Choice? choice) => choice is null || row.Cell.Choices.Contains(choice);

    private static string Runs(int count) => Wording.Counted(count, "run");

    private string Label(Axis axis) => KeyLabels.Of(axis, analysis.Grid.EnergyUnit);

    private ChartSeries SeriesOf(Choice? series)
    {
        var points = new List<ChartPoint>();
        foreach (var (index, choice) in ChoicesOf(request.X).Index())
        {
            Statistic? row = Array.Find(rows, row => Matches(row, series) && Matches(row, choice));
            double x = _xValues?[index] ?? index;
            bool isPartial = row is { IsPartial: true };
            points.Add(new ChartPoint(x, row?.Estimate.Mean, row?.Estimate.CiLow, row?.Estimate.CiHigh, isPartial));
        }

        return new ChartSeries(series?.Caption ?? "", [.. points.OrderBy(point => point.X)]);
    }

    private IEnumerable<string> IntervalNotes(ValueLimits limits)
    {
        int[] counts = [.. rows.Select(row => row.Estimate.Count).Where(count => count > 0)];
        if (counts.Length == 0)
            yield break;
        int min = counts.Min();
        int max = counts.Max();
        string seeds = min < max ? $"{min:N0} to {max:N0}" : $"{max:N0}";
        yield return max == 1 ? "One seed, so no intervals." : $"Means of {seeds} seeds, with 95% intervals.";
        if (rows.Any(row => limits.Excludes(row.Estimate.CiLow) || limits.Excludes(row.Estimate.CiHigh)))
            yield return "A bar without a cap is cut off where the possible values end.";
    }

    private IEnumerable<string> RunNotes()
    {
        int censored = rows.Sum(row => row.Censored);
        if (censored > 0)
        {
            string runs = Wording.Counted(censored, "censored run");
            yield return $"Hollow or missing markers leave out {runs} that ended first.";
        }

        int crashed = rows.Sum(row => row.Crashed);
        if (crashed > 0)
            yield return $"Hollow or missing markers leave out {Runs(crashed)} that crashed.";
        int missing = rows.Where(row => row.Estimate.Count > 0).Sum(row => row.Missing);
        if (missing > 0)
            yield return $"Hollow markers leave out {Runs(missing)} that gave no value.";
        int violated = rows.Sum(row => row.Violated);
        if (violated > 0)
            yield return $"Includes {Runs(violated)} that broke a check.";
    }
}
