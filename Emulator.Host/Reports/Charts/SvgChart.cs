using System.Globalization;
using System.Text.Json;
using System.Xml;
using System.Xml.Linq;
using OxyPlot;

namespace Emulator.Host.Reports.Charts;

/// <summary>
/// Writes a chart as an SVG file. The file also holds the chart's data, from which other formats can be drawn later.
/// </summary>
internal static class SvgChart
{
    private const string DataId = "wsnemu-chart";

    /// <summary>How far Helvetica's letters reach below the baseline, as a fraction of the font size.</summary>
    private const double Descent = 0.21;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private static readonly JsonSerializerOptions DataOptions = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static string Write(Chart chart)
    {
        var layout = new ChartLayout(chart);
        XElement svg = Render(layout);

        // OxyPlot writes no view box, without which the image cannot be scaled, and nothing for screen readers.
        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {layout.Width} {layout.Height}"));
        svg.SetAttributeValue("role", "img");
        foreach (XElement text in svg.Descendants(Svg + "text"))
            AdjustText(text);
        string description = $"{chart.YLabel} against {chart.XLabel}. {string.Join(' ', chart.Notes)}";
        svg.AddFirst(
            new XElement(Svg + "title", ChartText.Printable(chart.Title)),
            new XElement(Svg + "desc", ChartText.Printable(description)),
            new XElement(Svg + "metadata", new XAttribute("id", DataId), JsonSerializer.Serialize(chart, DataOptions))
        );
        svg.Add(new XElement(Svg + "g", new XAttribute("fill-opacity", 0), Tooltips(chart, layout.Plot)));
        return svg.ToString().ReplaceLineEndings("\n") + "\n";
    }

    /// <summary>
    /// Returns the data in a file that <see cref="Write"/> made, or null if it is missing or damaged.
    /// </summary>
    public static Chart? Read(byte[] file)
    {
        try
        {
            using var reader = XmlReader.Create(new MemoryStream(file));
            XElement? data = XElement
                .Load(reader)
                .Elements(Svg + "metadata")
                .FirstOrDefault(element => (string?)element.Attribute("id") == DataId);
            return data is null ? null : JsonSerializer.Deserialize<Chart>(data.Value, DataOptions);
        }
        catch (Exception exception) when (exception is XmlException or JsonException)
        {
            return null;
        }
    }

    private static XElement Render(ChartLayout layout)
    {
        using var stream = new MemoryStream();
        using var context = new SvgRenderContext(
            stream,
            layout.Width,
            layout.Height,
            isDocument: false,
            layout.Measurer,
            OxyColors.White,
            useVerticalTextAlignmentWorkaround: true
        );
        layout.Render(context);
        context.Complete();
        context.Flush();
        stream.Position = 0;
        return XElement.Load(stream);
    }

    /// <summary>Adds fallback fonts, and raises the baseline, for which OxyPlot ignores the font's descent.</summary>
    private static void AdjustText(XElement text)
    {
        text.SetAttributeValue("font-family", $"{ChartText.Font}, Arial, sans-serif");
        text.SetAttributeValue("dominant-baseline", null);
        text.SetAttributeValue("y", Math.Round(-Descent * (double)text.Attribute("font-size")!, 1));
    }

    /// <summary>Covers each marker with an invisible circle that shows its numbers on hover.</summary>
    private static IEnumerable<XElement> Tooltips(Chart chart, ChartPlot plot)
    {
        foreach (var (index, series) in chart.Series.Index())
        {
            foreach (ChartPoint point in series.Points.Where(point => point.Mean is not null))
            {
                ScreenPoint position = plot.MarkerPosition(index, point);
                yield return new XElement(
                    Svg + "circle",
                    new XAttribute("cx", Math.Round(position.X, 1)),
                    new XAttribute("cy", Math.Round(position.Y, 1)),
                    new XAttribute("r", 5),
                    new XElement(Svg + "title", ChartText.Printable(Describe(chart, series, point)))
                );
            }
        }
    }

    private static string Describe(Chart chart, ChartSeries series, ChartPoint point)
    {
        string name = chart.LegendTitle is null ? "" : $"{series.Name}, ";
        string x = chart.Categories?[(int)point.X] ?? ChartText.Number(point.X);
        string mean = string.Create(CultureInfo.InvariantCulture, $"{name}{x}: {point.Mean:G5}");
        return point.Low is null
            ? mean
            : string.Create(CultureInfo.InvariantCulture, $"{mean} ({point.Low:G5} to {point.High:G5})");
    }
}
