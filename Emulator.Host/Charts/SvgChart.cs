using System.Globalization;
using System.Text;
using System.Xml.Linq;

namespace Emulator.Host.Charts;

/// <summary>Draws a chart as an SVG file that needs no script, style sheet or font of its own.</summary>
internal sealed class SvgChart
{
    private const double PlotHeight = 280,
        LineHeight = 17,
        Margin = 14;

    /// <summary>
    /// A generous mean for a sans-serif face at 12 pixels. Text cannot be measured without the reader's fonts.
    /// </summary>
    private const double LetterWidth = 6.8;
    private const int LongestName = 48;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly Chart _chart;
    private readonly Scale _x,
        _y;
    private readonly string[] _title,
        _notes;
    private readonly double _left,
        _top,
        _plotWidth,
        _width,
        _tickHeight;
    private readonly bool _slantsTicks;

    public SvgChart(Chart chart)
    {
        _chart = chart;
        Point[] points = [.. chart.Series.SelectMany(series => series.Points)];
        _x = chart.Categories is { } names
            ? Scale.Of([.. names.Select(Shorten)])
            : Scale.Along([.. points.Select(point => point.X).Distinct().Order()]);
        _y = Scale.Around([
            .. points.SelectMany(point => (double?[])[point.Mean, point.Low, point.High]).OfType<double>(),
        ]);
        _plotWidth = Math.Max(440, _x.Ticks.Count * 20);
        double widestTick = Width(_x.Ticks.Select(tick => tick.Label));
        _slantsTicks = widestTick > (_plotWidth / _x.Ticks.Count) - 4;
        _tickHeight = _slantsTicks ? 16 + (widestTick * 0.5) : 18;
        _left = Math.Max(
            Margin + 28 + Width(_y.Ticks.Select(tick => tick.Label)),
            _slantsTicks ? widestTick * 0.87 : 0
        );
        _width =
            _left
            + _plotWidth
            + Margin
            + (
                HasLegend
                    ? 16
                        + Math.Max(
                            38 + Width(chart.Series.Select(series => Shorten(series.Name))),
                            Width([Shorten(chart.LegendTitle!)]) * 1.1
                        )
                    : 8
            );
        _title = Wrap(chart.Title, (_width - (2 * Margin)) / (LetterWidth * 1.25));
        _notes = [.. chart.Notes.SelectMany(note => Wrap(note, (_width - (2 * Margin)) / (LetterWidth * 0.9)))];
        _top = Margin + (_title.Length * (LineHeight + 2)) + 14;
    }

    private bool HasLegend => _chart.LegendTitle is not null;

    private double Bottom => _top + PlotHeight;

    public override string ToString()
    {
        double notesTop = Math.Max(Bottom + _tickHeight + 44, _top + ((_chart.Series.Count + 2) * LineHeight * 1.2));
        double height = notesTop + ((_notes.Length - 1) * (LineHeight - 2)) + Margin;
        return Element(
                "svg",
                [
                    ("viewBox", $"0 0 {Number(_width)} {Number(height)}"),
                    ("width", _width),
                    ("height", height),
                    ("role", "img"),
                    ("font-family", "Helvetica, Arial, sans-serif"),
                    ("font-size", 12),
                ],
                Element("title", [], Clean(_chart.Title)),
                Element(
                    "desc",
                    [],
                    Clean($"{_chart.YLabel} against {_chart.XLabel}. {string.Join(' ', _chart.Notes)}")
                ),
                Element("rect", [("width", "100%"), ("height", "100%"), ("fill", "#fff")]),
                _title.Select(
                    (line, row) =>
                        Text(
                            Margin,
                            Margin + 12 + (row * (LineHeight + 2)),
                            line,
                            ("font-size", 14),
                            ("font-weight", "bold")
                        )
                ),
                Axes(),
                _chart.Series.Select(Draw),
                HasLegend ? Legend() : null,
                _notes.Select(
                    (line, row) =>
                        Text(Margin, notesTop + (row * (LineHeight - 2)), line, ("font-size", 11), ("fill", "#555"))
                )
            ) + "\n";
    }

    private static string Number(double value) => (Math.Round(value, 1) + 0.0).ToString(CultureInfo.InvariantCulture);

    private static double Width(IEnumerable<string> texts) => texts.Max(text => text.Length) * LetterWidth;

    private static string Shorten(string name) =>
        name.Length <= LongestName ? name : $"{name[..(LongestName - 16)]}…{name[^15..]}";

    /// <summary>Replaces what XML cannot hold at all. The rest is escaped as it is written.</summary>
    private static string Clean(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : rune)
        );

    private static string[] Wrap(string text, double letters) =>
        [
            .. text.Split(' ')
                .Aggregate(new List<string>(), (lines, word) =>
                {
                    if (lines.Count > 0 && lines[^1].Length + 1 + word.Length <= letters)
                        lines[^1] += " " + word;
                    else
                        lines.Add(word);
                    return lines;
                }),
        ];

    private static XElement Element(string name, (string Name, object Value)[] attributes, params object?[] content) =>
        new(
            Svg + name,
            attributes.Select(attribute => new XAttribute(
                attribute.Name,
                attribute.Value is double number ? Number(number) : attribute.Value
            )),
            content
        );

    private static XElement Text(double x, double y, string text, params (string, object)[] attributes) =>
        Element("text", [("x", x), ("y", y), .. attributes], Clean(text));

    private static XElement Path(string data, params (string, object)[] attributes) =>
        Element("path", [("d", data), .. attributes]);

    private static XElement Line(SeriesStyle style, string data) =>
        Path(data, ("fill", "none"), ("stroke-width", 1.6), ("stroke-dasharray", style.Dashes));

    private static XElement Marker(SeriesStyle style, double x, double y, bool isHollow, string? tip = null) =>
        Element(
            "path",
            [
                ("d", style.Marker),
                ("transform", $"translate({Number(x)} {Number(y)})"),
                ("fill", isHollow ? "#fff" : style.Colour),
            ],
            tip is null ? null : Element("title", [], Clean(tip))
        );

    private double X(double value) => _left + (_x.Share(value) * _plotWidth);

    private double Y(double value) => Bottom - (_y.Share(value) * PlotHeight);

    private XElement Axes() =>
        Element(
            "g",
            [("text-anchor", "middle")],
            Path(
                string.Concat(
                    _y.Ticks.Select(tick => $"M{Number(_left)} {Number(Y(tick.Value))}h{Number(_plotWidth)}")
                ),
                ("stroke", "#e2e2e2")
            ),
            Path(
                $"M{Number(_left)} {Number(_top)}V{Number(Bottom)}h{Number(_plotWidth)}"
                    + string.Concat(_x.Ticks.Select(tick => $"M{Number(X(tick.Value))} {Number(Bottom)}v4")),
                ("stroke", "#444"),
                ("fill", "none")
            ),
            _y.Ticks.Select(tick => Text(_left - 7, Y(tick.Value) + 4, tick.Label, ("text-anchor", "end"))),
            _x.Ticks.Select(tick =>
                _slantsTicks
                    ? Text(
                        0,
                        0,
                        tick.Label,
                        ("text-anchor", "end"),
                        ("transform", $"translate({Number(X(tick.Value) + 4)} {Number(Bottom + 16)}) rotate(-30)")
                    )
                    : Text(X(tick.Value), Bottom + 18, tick.Label)
            ),
            Text(
                _left + (_plotWidth / 2),
                Bottom + _tickHeight + 21,
                _chart.XLabel + (_x.IsLogarithmic ? ", logarithmic" : ""),
                ("font-size", 13)
            ),
            Text(
                0,
                0,
                _chart.YLabel,
                ("font-size", 13),
                ("transform", $"translate({Number(Margin + 10)} {Number(_top + (PlotHeight / 2))}) rotate(-90)")
            )
        );

    private XElement Draw(Series series, int place)
    {
        var style = SeriesStyle.Of(place);

        // Side by side within a category, so that equal means do not hide each other.
        double shift = _chart.Categories is null
            ? 0
            : (place - ((_chart.Series.Count - 1) / 2.0))
                * Math.Min(14, _plotWidth / _chart.Categories.Count / (_chart.Series.Count + 1));
        Point[] drawn = [.. series.Points.Where(point => point.Mean is not null)];
        string line = string.Concat(
            series.Points.Select(
                (point, i) =>
                    point.Mean is { } mean
                        ? $"{(i > 0 && series.Points[i - 1].Mean is not null ? 'L' : 'M')}{Number(X(point.X))} "
                            + $"{Number(Y(mean))}"
                        : ""
            )
        );
        string bars = string.Concat(
            drawn
                .Where(point => point.High > point.Low)
                .Select(point =>
                    $"M{Number(X(point.X) + shift - 3)} {Number(Y(point.Low!.Value))}h6m-3 "
                    + $"0V{Number(Y(point.High!.Value))}m-3 0h6"
                )
        );
        return Element(
            "g",
            [("class", "series"), ("stroke", style.Colour)],
            _chart.Categories is null && drawn.Length > 1 ? Line(style, line) : null,
            bars.Length > 0 ? Path(bars, ("class", "intervals"), ("fill", "none")) : null,
            drawn.Select(point => Marker(style, X(point.X) + shift, Y(point.Mean!.Value), point.IsPartial, Tip(point)))
        );

        string Tip(Point point) =>
            $"{series.Name}{(HasLegend ? ", " : "")}{_chart.Categories?[(int)point.X] ?? Scale.Text(point.X)}: "
            + $"{point.Mean:G5}"
            + (point.Low is null ? "" : $" ({point.Low:G5} to {point.High:G5})");
    }

    private XElement Legend()
    {
        double left = _left + _plotWidth + 16;
        return Element(
            "g",
            [("class", "legend")],
            Text(left, _top + 8, Shorten(_chart.LegendTitle!), ("font-weight", "bold")),
            _chart.Series.SelectMany(
                (series, place) =>
                {
                    var style = SeriesStyle.Of(place);
                    var y = _top + 4 + ((place + 1) * LineHeight * 1.2);
                    XElement? line = _chart.Categories is null ? Line(style, $"M{Number(left)} {Number(y)}h32") : null;
                    return (XElement[])
                        [
                            Element(
                                "g",
                                [("stroke", style.Colour)],
                                line,
                                Marker(style, left + 16, y, isHollow: false)
                            ),
                            Text(left + 38, y + 4, Shorten(series.Name)),
                        ];
                }
            )
        );
    }
}
