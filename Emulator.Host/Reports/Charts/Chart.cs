namespace Emulator.Host.Reports.Charts;

/// <summary>The content of one chart: means with confidence intervals, plotted against one varied key.</summary>
internal sealed record Chart
{
    public required string Title { get; init; }

    public required string XLabel { get; init; }

    public required string YLabel { get; init; }

    /// <summary>The names of x = 0, 1 and so on, or null if x is a number.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>The heading of the legend, or null for a chart without one.</summary>
    public string? LegendTitle { get; init; }

    /// <summary>The values that y can take. The axis never goes beyond them.</summary>
    public ValueLimits YLimits { get; init; } = ValueLimits.None;

    public required IReadOnlyList<ChartSeries> Series { get; init; }

    /// <summary>The footnotes below the chart.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IEnumerable<ChartPoint> AllPoints() => Series.SelectMany(series => series.Points);
}

/// <summary>One line of a chart, with its points in order of x.</summary>
internal sealed record ChartSeries(string Name, IReadOnlyList<ChartPoint> Points);

/// <summary>A mean and its confidence interval.</summary>
/// <param name="X">The value of the varied key, or the index of a category.</param>
/// <param name="Mean">The mean, or null for a gap in the line.</param>
/// <param name="Low">The lower end of the interval, if there is one.</param>
/// <param name="High">The upper end of the interval, if there is one.</param>
/// <param name="IsPartial">Whether the mean leaves runs out.</param>
internal sealed record ChartPoint(double X, double? Mean, double? Low, double? High, bool IsPartial);
