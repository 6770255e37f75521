using System.Globalization;
using System.Xml.Linq;
using CsCheck;
using Emulator.Host.Charts;

namespace Emulator.Host.Tests.Sweeps;

public class ChartTests
{
    [Fact]
    public void A_marker_stands_level_with_the_tick_of_its_value_and_is_hollow_if_its_mean_is_partial()
    {
        Point[] points =
        [
            new(20, 200, 100, 300, IsPartial: false),
            new(25, null, null, null, IsPartial: true),
            new(30, 600, 500, 700, IsPartial: true),
        ];
        var svg = XElement.Parse(
            new SvgChart(
                new Chart(
                    "Title",
                    "Range (m)",
                    "Lifetime (broadcasts)",
                    null,
                    "protocol",
                    [new Series("mebs", points)],
                    []
                )
            ).ToString()
        );

        XElement[] markers =
        [
            .. svg.Elements()
                .Single(part => (string?)part.Attribute("class") == "series")
                .Elements()
                .Where(part => part.Attribute("transform") is not null),
        ];
        Assert.Equal(
            [Place("20", "200"), Place("30", "600")],
            markers.Select(marker => (string?)marker.Attribute("transform"))
        );
        Assert.Equal([false, true], markers.Select(marker => (string?)marker.Attribute("fill") == "#fff"));

        // A label's baseline is 4 below the middle of its digits.
        string Place(string x, string y) =>
            string.Create(CultureInfo.InvariantCulture, $"translate({Tick(x, "x")} {Tick(y, "y") - 4})");
        decimal Tick(string label, string coordinate) =>
            (decimal)
                svg.Descendants()
                    .Single(part => part.Name.LocalName == "text" && part.Value == label)
                    .Attribute(coordinate)!;
    }

    [Fact]
    public void An_axis_spans_its_values_with_a_few_distinct_ticks()
    {
        foreach (var (numbers, exponent) in Gen.Select(Gen.Int[-1000, 1000].Array[1, 5], Gen.Int[-9, 12]).Cases(2000))
        {
            double[] values = [.. numbers.Select(number => number * Math.Pow(10, exponent))];
            var scale = Scale.Around(values);
            Assert.All(values, value => Assert.InRange(scale.Share(value), -1e-6, 1 + 1e-6));
            Assert.InRange(scale.Ticks.Count, 2, 10);
            Assert.Distinct(scale.Ticks.Select(tick => tick.Label));
        }
    }

    [Fact]
    public void Series_can_be_told_apart_without_colour() =>
        Assert.Distinct(Enumerable.Range(0, 56).Select(SeriesStyle.Of).Select(style => (style.Dashes, style.Marker)));
}
