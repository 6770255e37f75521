using System.Text;
using CsCheck;
using Emulator.Host.Reports.Charts;
using OxyPlot.Axes;

namespace Emulator.Host.Tests.Reports;

public class ChartTests
{
    private const int PixelDecimals = 2;

    private static readonly ChartPoint[] Lifetimes =
    [
        new(20, 200, 100, 300, IsPartial: false),
        new(25, null, null, null, IsPartial: true),
        new(30, 600, 500, 700, IsPartial: true),
    ];

    [Fact]
    public void A_marker_stands_level_with_the_tick_of_its_value_and_is_hollow_if_its_mean_is_partial()
    {
        SvgFigure figure = Draw(ChartOf(Lifetimes));

        Assert.Equal(
            [
                (figure.PositionOf("20").X, figure.GridLineOf("200")),
                (figure.PositionOf("30").X, figure.GridLineOf("600")),
            ],
            figure.Markers.Select(marker => (marker.X, marker.Y))
        );
        Assert.Equal([false, true], figure.Markers.Select(marker => marker.IsHollow));
    }

    [Fact]
    public void An_error_bar_spans_its_interval()
    {
        SvgFigure figure = Draw(ChartOf(Lifetimes));

        Assert.Equal(
            [
                (figure.GridLineOf("100"), figure.GridLineOf("300")),
                (figure.GridLineOf("500"), figure.GridLineOf("700")),
            ],
            figure.ErrorBars
        );
    }

    [Fact]
    public void An_axis_and_its_error_bars_end_where_the_possible_values_do()
    {
        ChartPoint[] ratios = [new(20, 0.9, 0.6, 1.2, IsPartial: false), new(30, 0.1, -0.2, 0.4, IsPartial: false)];

        SvgFigure figure = Draw(ChartOf(ratios) with { YLimits = new ValueLimits(0, 1) });

        Assert.Equal([0, 0.2, 0.4, 0.6, 0.8, 1], figure.YTicks);
        Assert.Equal(
            [(figure.GridLineOf("0.6"), figure.GridLineOf("1")), (figure.GridLineOf("0"), figure.GridLineOf("0.4"))],
            figure.ErrorBars
        );
    }

    [Fact]
    public void An_axis_spans_its_values_with_a_few_distinct_ticks()
    {
        foreach (var (numbers, exponent) in Gen.Select(Gen.Int[-1000, 1000].Array[1, 5], Gen.Int[-9, 12]).Cases(2000))
        {
            double[] values = [.. numbers.Select(number => number * Math.Pow(10, exponent))];
            Axis axis = ChartAxes.Y(
                ChartOf([.. values.Select((mean, x) => new ChartPoint(x, mean, null, null, false))])
            );

            axis.GetTickValues(out IList<double> ticks, out _, out _);
            double span = axis.Maximum - axis.Minimum;
            Assert.All(values, value => Assert.InRange((value - axis.Minimum) / span, -1e-6, 1 + 1e-6));
            Assert.InRange(ticks.Count, 2, 10);
            Assert.Distinct(ticks.Select(axis.FormatValue));
        }
    }

    [Fact]
    public void Values_that_grow_by_a_factor_get_a_logarithmic_axis()
    {
        double[] sizes = [10, 100, 1000, 10_000];

        SvgFigure figure = Draw(ChartOf([.. sizes.Select(x => new ChartPoint(x, 1, null, null, IsPartial: false))]));

        double[] positions = [.. figure.Markers.Select(marker => marker.X)];
        Assert.Contains("Range (m), logarithmic", figure.Texts);
        Assert.Equal(positions[1] - positions[0], positions[3] - positions[2], PixelDecimals);
        Assert.Equal(figure.PositionOf("10,000").X, positions[3]);
    }

    [Fact]
    public void Series_can_be_told_apart_without_colour()
    {
        IEnumerable<SeriesStyle> styles = Enumerable.Range(0, 56).Select(SeriesStyle.Of);

        Assert.Distinct(
            styles.Select(style =>
                (string.Join(' ', style.Dashes ?? []), style.Marker, string.Join(' ', style.Outline ?? []))
            )
        );
    }

    [Theory]
    [InlineData("<script>&\"")]
    [InlineData("a_{b} c^{2")]
    [InlineData("{0} {")]
    [InlineData("日本語")]
    public void A_label_is_drawn_as_it_was_typed_in_every_place(string label)
    {
        var chart = new Chart
        {
            Title = label,
            XLabel = label,
            YLabel = label,
            Categories = [label],
            LegendTitle = label,
            Series = [new ChartSeries(label, [new ChartPoint(0, 1, null, null, IsPartial: false)])],
        };

        Assert.Equal(6, Draw(chart).Texts.Count(text => text.Replace(ChartText.WordJoiner, "") == label));
    }

    [Fact]
    public void A_pdf_has_question_marks_for_what_its_font_lacks()
    {
        // The low byte of U+0129 is a closing bracket, which would end a string in a PDF file.
        Chart chart = ChartOf(Lifetimes) with { Title = "Größe \u0129", XLabel = "a_{b}" };
        using var pdf = new MemoryStream();

        PdfChart.Write(chart, pdf);

        string content = Encoding.Latin1.GetString(pdf.ToArray());
        Assert.Contains("(Größe ?)", content);
        Assert.Contains("(a_{b})", content);
        Assert.False(PdfChart.CanShowAllText(chart));
        Assert.True(PdfChart.CanShowAllText(chart with { Title = "Größe (m²)" }));
    }

    [Fact]
    public void The_data_in_an_svg_file_draws_the_same_chart_again()
    {
        Chart chart = ChartOf(Lifetimes) with
        {
            YLimits = new ValueLimits(0, 650),
            Notes = ["A note."],
            LegendTitle = "\u0001",
        };
        string svg = SvgChart.Write(chart);

        Assert.Equal(svg, SvgChart.Write(SvgChart.Read(Encoding.UTF8.GetBytes(svg))!));
    }

    private static Chart ChartOf(ChartPoint[] points) =>
        new()
        {
            Title = "Title",
            XLabel = "Range (m)",
            YLabel = "Lifetime (broadcasts)",
            Series = [new ChartSeries("mebs", points)],
        };

    private static SvgFigure Draw(Chart chart) => new(SvgChart.Write(chart));
}
