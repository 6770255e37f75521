namespace Emulator.Host.Reports.Charts;

/// <summary>Writes a chart as a vector PDF of one page, which is the size of the chart.</summary>
internal static class PdfChart
{
    public static void Write(Chart chart, Stream stream)
    {
        var layout = new ChartLayout(chart);
        var canvas = new PdfCanvas(layout.Width, layout.Height);
        layout.Render(canvas);
        canvas.Save(stream);
    }

    /// <summary>
    /// Returns whether all the chart's text is in Latin-1. Other characters are drawn as question marks.
    /// </summary>
    public static bool CanShowAllText(Chart chart)
    {
        string[] texts =
        [
            chart.Title,
            chart.XLabel,
            chart.YLabel,
            chart.LegendTitle ?? "",
            .. chart.Categories ?? [],
            .. chart.Series.Select(series => series.Name),
        ];
        return ChartText.Printable(string.Concat(texts)).All(character => character <= 0xFF);
    }
}
