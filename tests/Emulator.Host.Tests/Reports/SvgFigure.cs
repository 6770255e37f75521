using System.Globalization;
using System.Xml.Linq;

namespace Emulator.Host.Tests.Reports;

/// <summary>Reads a chart back from the shapes and texts in its SVG file. The chart must have no legend.</summary>
internal sealed class SvgFigure(string text)
{
    private readonly XElement _svg = XElement.Parse(text);

    public string[] Texts => [.. Elements("text").Select(element => element.Value)];

    /// <summary>The labels of the y axis are the only right-aligned text, unless those of x are slanted.</summary>
    public double[] YTicks =>
        [
            .. Elements("text")
                .Where(element => (string?)element.Attribute("text-anchor") == "end")
                .Select(element => Number(element.Value)),
        ];

    /// <summary>The visible markers of the first series, which are circles, from left to right.</summary>
    public (double X, double Y, bool IsHollow)[] Markers =>
        [
            .. from circle in Elements("ellipse")
            group circle by ((double)circle.Attribute("cx")!, (double)circle.Attribute("cy")!) into stack
            orderby stack.Key
            select (stack.Key.Item1, stack.Key.Item2, Style(stack.Last()).Contains("fill:rgb(255,255,255)")),
        ];

    /// <summary>The two ends of each error bar of the first series.</summary>
    public (double Low, double High)[] ErrorBars =>
        [
            .. from line in Elements("polyline")
            where Style(line).Contains("stroke:rgb(0,114,178)")
            let points = ((string)line.Attribute("points")!).Split(' ', ',').Select(Number).ToArray()
            where points.Length == 4 && points[0] == points[2]
            select (points[1], points[3]),
        ];

    /// <summary>Returns the position at which a text is drawn.</summary>
    public (double X, double Y) PositionOf(string label)
    {
        string transform = (string)Elements("text").Single(element => element.Value == label).Attribute("transform")!;
        string[] parts = transform.Split('(', ',', ')');
        return (Number(parts[1]), Number(parts[2]));
    }

    /// <summary>Returns the height of the grid line that belongs to a label of the y axis.</summary>
    public double GridLineOf(string label) =>
        Elements("polyline")
            .Where(line => Style(line).Contains("stroke:rgb(226,226,226)"))
            .Select(line => Number(((string)line.Attribute("points")!).Split(' ', ',')[1]))
            .MinBy(y => Math.Abs(y - PositionOf(label).Y));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static string Style(XElement element) => (string)element.Attribute("style")!;

    private IEnumerable<XElement> Elements(string name) => _svg.Descendants(_svg.Name.Namespace + name);
}
