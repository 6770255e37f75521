using OxyPlot;
using OxyPlot.Axes;

namespace Emulator.Host.Reports.Charts;

/// <summary>
/// Lays out a chart as a title, a plot and notes. The image grows around the plot area, so that long labels never
/// squeeze the data.
/// </summary>
internal sealed class ChartLayout
{
    private const double Margin = 14;
    private const double Gap = 10;
    private const double MinPlotWidth = 440;
    private const double MinPlotHeight = 290;
    private const double LegendRowHeight = 20;
    private const double MinTickSpacing = 24;
    private const double SlantDegrees = 30;

    private static readonly TextStyle TitleStyle = new(14, FontWeights.Bold, OxyColors.Black);
    private static readonly TextStyle NoteStyle = new(11, FontWeights.Normal, OxyColor.Parse("#555555"));

    private readonly List<string> _title;
    private readonly List<string> _notes;
    private readonly OxyRect _plotBounds;

    public ChartLayout(Chart chart)
    {
        Plot = new ChartPlot(chart);
        Plot.XAxis.GetTickValues(out IList<double> ticks, out _, out _);
        double plotWidth = Max(MinPlotWidth, ticks.Count * MinTickSpacing, TitleWidth(Plot.XAxis));
        double plotHeight = Max(MinPlotHeight, (chart.Series.Count + 2) * LegendRowHeight, TitleWidth(Plot.YAxis));
        if (ticks.Any(tick => LabelWidth(tick) > (plotWidth / ticks.Count) - 4))
            SlantLabels(ticks, plotWidth, plotHeight);

        OxySize size = SizeAround(plotWidth, plotHeight);
        _title = Wrap(chart.Title, TitleStyle, size.Width);
        _notes = [.. chart.Notes.SelectMany(note => Wrap(note, NoteStyle, size.Width))];
        double plotTop = Margin + (_title.Count * TitleStyle.LineHeight) + 4;
        _plotBounds = new OxyRect(Margin, plotTop, size.Width, size.Height);
        Width = Math.Ceiling(_plotBounds.Right + Margin);
        Height = Math.Ceiling(_plotBounds.Bottom + Gap + (_notes.Count * NoteStyle.LineHeight) + Gap);
    }

    public ChartPlot Plot { get; }

    public IRenderContext Measurer { get; } = new PdfCanvas(1, 1);

    public double Width { get; }

    public double Height { get; }

    public void Render(IRenderContext context)
    {
        DrawLines(context, _title, TitleStyle, Margin);
        Plot.Render(context, _plotBounds);
        DrawLines(context, _notes, NoteStyle, _plotBounds.Bottom + Gap);
    }

    private static void DrawLines(IRenderContext context, List<string> lines, TextStyle style, double top)
    {
        foreach (var (row, line) in lines.Index())
        {
            var position = new ScreenPoint(Margin, top + (row * style.LineHeight));
            context.DrawText(position, line, style.Colour, ChartText.Font, style.Size, style.Weight);
        }
    }

    private static double Max(params double[] values) => values.Max();

    /// <summary>
    /// Slants the labels of the x axis, and leaves room for them on the left, which OxyPlot does not.
    /// </summary>
    private void SlantLabels(IList<double> ticks, double plotWidth, double plotHeight)
    {
        Plot.XAxis.Angle = -SlantDegrees;
        Plot.Render(Measurer, new OxyRect(default, SizeAround(plotWidth, plotHeight)));
        double cosine = Math.Cos(double.DegreesToRadians(SlantDegrees));
        double leftmost = ticks.Min(tick => Plot.XAxis.Transform(tick) - (LabelWidth(tick) * cosine));
        double left = Math.Max(Plot.YAxis.DesiredMargin.Left, Plot.Model.PlotArea.Left - leftmost + Gap);

        // NaN leaves a margin to OxyPlot.
        Plot.Model.PlotMargins = new OxyThickness(left, double.NaN, Gap, double.NaN);
    }

    /// <summary>Renders the plot once with room to spare, to learn how much its labels and legend need.</summary>
    private OxySize SizeAround(double plotWidth, double plotHeight)
    {
        var trial = new OxyRect(0, 0, plotWidth + 2000, plotHeight + 1000);
        Plot.Render(Measurer, trial);
        OxyRect plotArea = Plot.Model.PlotArea;
        return new OxySize(trial.Width - plotArea.Width + plotWidth, trial.Height - plotArea.Height + plotHeight);
    }

    private double TitleWidth(Axis axis) => Measurer.MeasureText(axis.Title, ChartText.Font, axis.TitleFontSize).Width;

    private double LabelWidth(double tick) =>
        Measurer.MeasureText(Plot.XAxis.FormatValue(tick), ChartText.Font, Plot.Model.DefaultFontSize).Width;

    private double WidthOf(string text, TextStyle style) =>
        Measurer.MeasureText(text, ChartText.Font, style.Size, style.Weight).Width;

    /// <summary>Greedy word wrap.</summary>
    private List<string> Wrap(string text, TextStyle style, double width)
    {
        var lines = new List<string>();
        foreach (string word in ChartText.Printable(text).Split(' '))
        {
            if (lines.Count > 0 && WidthOf($"{lines[^1]} {word}", style) <= width)
                lines[^1] += " " + word;
            else
                lines.Add(word);
        }

        return lines;
    }

    private sealed record TextStyle(double Size, double Weight, OxyColor Colour)
    {
        public double LineHeight => 1.35 * Size;
    }
}
