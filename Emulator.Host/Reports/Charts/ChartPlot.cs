using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Emulator.Host.Reports.Charts;

/// <summary>The axes, series and legend of a chart, as an OxyPlot model.</summary>
internal sealed class ChartPlot
{
    private const double LineWidth = 1.6;

    private readonly Chart _chart;

    public ChartPlot(Chart chart)
    {
        _chart = chart;
        XAxis = ChartAxes.X(chart);
        YAxis = ChartAxes.Y(chart);
        Model = new PlotModel
        {
            DefaultFont = ChartText.Font,
            DefaultFontSize = 12,
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(2),
            Axes = { XAxis, YAxis },
        };
        if (chart.LegendTitle is { } title)
            Model.Legends.Add(Legend(title));
        foreach (var (index, series) in chart.Series.Index())
            Add(series, index);

        // Otherwise OxyPlot snaps straight lines to whole pixels, which moves them off their values.
        foreach (Series series in Model.Series)
            series.EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy;
        ((IPlotModel)Model).Update(updateData: true);
    }

    public PlotModel Model { get; }

    public Axis XAxis { get; }

    public Axis YAxis { get; }

    public void Render(IRenderContext context, OxyRect area)
    {
        ((IPlotModel)Model).Render(context, area);

        // OxyPlot catches its own exceptions, and draws the stack trace in place of the plot.
        if (Model.GetLastPlotException() is { } exception)
            throw new InvalidOperationException($"The chart \"{_chart.Title}\" could not be drawn.", exception);
    }

    /// <summary>Returns where the last <see cref="Render"/> drew the marker of a point that has a mean.</summary>
    public ScreenPoint MarkerPosition(int seriesIndex, ChartPoint point) =>
        XAxis.Transform(point.X + Offset(seriesIndex), point.Mean!.Value, YAxis);

    private static Legend Legend(string title) =>
        new()
        {
            LegendTitle = ChartText.ShortName(title),
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightTop,
            LegendSymbolLength = 32,
            LegendSymbolMargin = 6,
            LegendLineSpacing = 3,
            LegendPadding = 0,
            LegendMargin = 10,
        };

    /// <summary>Series stand side by side within a category, so that equal means do not hide each other.</summary>
    private double Offset(int seriesIndex)
    {
        if (_chart.Categories is null)
            return 0;
        int count = _chart.Series.Count;
        double spacing = Math.Min(0.032 * _chart.Categories.Count, 1.0 / (count + 1));
        return (seriesIndex - ((count - 1) / 2.0)) * spacing;
    }

    private void Add(ChartSeries series, int index)
    {
        var style = SeriesStyle.Of(index);
        double offset = Offset(index);
        ChartPoint[] points = [.. series.Points.Select(point => point with { X = point.X + offset })];
        AddErrorBars(points, style.Colour);

        LineSeries line = Markers(points, style, style.Colour);
        line.Title = ChartText.ShortName(series.Name);
        if (_chart.Categories is null)
        {
            line.Color = style.Colour;
            line.StrokeThickness = LineWidth;
            line.Dashes = style.Dashes;
        }

        Model.Series.Add(line);

        // An OxyPlot series has only one fill, so hollow markers are drawn over the filled ones.
        Model.Series.Add(Markers(points.Where(point => point.IsPartial), style, OxyColors.White));
    }

    /// <summary>
    /// A bar that passes a limit of the metric ends there, with no cap. OxyPlot's own error bars cannot do that,
    /// because they are always symmetric.
    /// </summary>
    private void AddErrorBars(ChartPoint[] points, OxyColor colour)
    {
        var bars = new LineSeries { Color = colour, StrokeThickness = 1 };
        var caps = new ScatterSeries
        {
            MarkerType = MarkerType.Custom,
            MarkerOutline = [new(-3, -0.5), new(3, -0.5), new(3, 0.5), new(-3, 0.5)],
            MarkerSize = 1,
            MarkerFill = colour,
        };
        foreach (ChartPoint point in points.Where(point => point.High > point.Low))
        {
            foreach (double end in (double[])[point.Low!.Value, point.High!.Value])
            {
                bars.Points.Add(new DataPoint(point.X, _chart.YLimits.Clamp(end)));
                if (!_chart.YLimits.Excludes(end))
                    caps.Points.Add(new ScatterPoint(point.X, end));
            }

            bars.Points.Add(DataPoint.Undefined);
        }

        Model.Series.Add(bars);
        Model.Series.Add(caps);
    }

    /// <summary>Returns a series with markers and no line. A point without a mean becomes a gap.</summary>
    private static LineSeries Markers(IEnumerable<ChartPoint> points, SeriesStyle style, OxyColor fill)
    {
        var series = new LineSeries
        {
            Color = OxyColors.Transparent,
            LineStyle = LineStyle.Solid,
            StrokeThickness = 0,
            MarkerType = style.Marker,
            MarkerOutline = style.Outline,
            MarkerSize = style.Size,
            MarkerStroke = style.Colour,
            MarkerFill = fill,
        };
        series.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Mean ?? double.NaN)));
        return series;
    }
}
