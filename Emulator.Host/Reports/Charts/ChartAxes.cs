using OxyPlot;
using OxyPlot.Axes;

namespace Emulator.Host.Reports.Charts;

/// <summary>Chooses the range and the ticks of a chart's axes.</summary>
internal static class ChartAxes
{
    private const int MaxSteps = 7;

    /// <summary>Keeps a value that is a multiple of the step from being rounded to the next one.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>The x axis has a tick at each value of the varied key if they have room, or else round ticks.</summary>
    public static Axis X(Chart chart)
    {
        Axis axis = chart.Categories is { } names ? CategoryAxis(names) : NumericAxis(chart);
        axis.Position = AxisPosition.Bottom;
        axis.Title = ChartText.Literal(chart.XLabel) + (axis is LogarithmicAxis ? ", logarithmic" : "");
        axis.MajorTickSize = 4;
        return Styled(axis);
    }

    /// <summary>The y axis covers the means and their intervals, but stays within the limits of the metric.</summary>
    public static Axis Y(Chart chart)
    {
        var (low, high) = YRange(chart);
        double step = RoundStep(high - low);
        low = chart.YLimits.Clamp(Math.Floor((low / step) + Tolerance) * step);
        high = chart.YLimits.Clamp(Math.Ceiling((high / step) - Tolerance) * step);
        var axis = new FixedTickLinearAxis(Multiples(step, low, high))
        {
            Position = AxisPosition.Left,
            Title = ChartText.Literal(chart.YLabel),
            Minimum = low,
            Maximum = high,
            LabelFormatter = ChartText.Number,
            TickStyle = TickStyle.None,
            AxisTickToLabelDistance = 7,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.Parse("#E2E2E2"),

            // Room in pixels, so that a marker at either end of the axis is not clipped.
            MinimumDataMargin = 7,
            MaximumDataMargin = 7,
        };
        return Styled(axis);
    }

    private static (double Low, double High) YRange(Chart chart)
    {
        double[] values =
        [
            .. chart
                .AllPoints()
                .SelectMany(point => (double?[])[point.Mean, point.Low, point.High])
                .OfType<double>()
                .Select(chart.YLimits.Clamp)
                .DefaultIfEmpty(0),
        ];
        double low = values.Min();
        double high = values.Max();
        if (low == high)
            return low == 0 ? (0, 1) : (Math.Min(low, 0), Math.Max(high, 0));

        // The axis starts at 0, unless that would flatten the lines.
        return low > 0 && low < high * 0.6 ? (0, high) : (low, high);
    }

    private static FixedTickLinearAxis CategoryAxis(IReadOnlyList<string> names) =>
        new([.. Enumerable.Range(0, names.Count).Select(index => (double)index)])
        {
            Minimum = -0.5,
            Maximum = names.Count - 0.5,
            LabelFormatter = index => ChartText.ShortName(names[(int)index]),
        };

    private static Axis NumericAxis(Chart chart)
    {
        double[] values = [.. chart.AllPoints().Select(point => point.X).Distinct().Order().DefaultIfEmpty(0)];
        double low = values[0];
        double high = values[^1];
        bool isGeometric = low > 0 && high / low >= 50 && values[values.Length / 2] < high / 4;
        bool haveRoom = values.Zip(values.Skip(1)).All(pair => pair.Second - pair.First > (high - low) / 13);
        Axis axis = isGeometric
            ? new FixedTickLogarithmicAxis(values)
            : new FixedTickLinearAxis(haveRoom ? values : Multiples(RoundStep(high - low), low, high));

        // A single value stands in the middle.
        double padding = low == high ? Math.Max(1, Math.Abs(low)) : 0;
        axis.Minimum = low - padding;
        axis.Maximum = high + padding;
        axis.MinimumDataMargin = 16;
        axis.MaximumDataMargin = 16;
        axis.LabelFormatter = ChartText.Number;
        return axis;
    }

    private static Axis Styled(Axis axis)
    {
        axis.TitleFontSize = 13;
        axis.ClipTitle = false;
        axis.AxisTitleDistance = 12;
        axis.AxislineStyle = LineStyle.Solid;
        axis.AxislineColor = OxyColor.Parse("#444444");
        axis.TicklineColor = axis.AxislineColor;
        return axis;
    }

    /// <summary>Returns the smallest step of 1, 2 or 5 times a power of ten that gives few enough ticks.</summary>
    private static double RoundStep(double span)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(span / MaxSteps)));
        double[] steps = [power, 2 * power, 5 * power, 10 * power];
        return steps.First(step => span / step <= MaxSteps + 0.001);
    }

    private static double[] Multiples(double step, double low, double high)
    {
        double first = Math.Ceiling((low / step) - Tolerance);
        double last = Math.Floor((high / step) + Tolerance);
        return [.. Enumerable.Range(0, (int)(last - first) + 1).Select(index => (first + index) * step)];
    }

    /// <summary>OxyPlot would also put ticks in the margins of an axis, where the values may be impossible.</summary>
    private sealed class FixedTickLinearAxis(double[] ticks) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        )
        {
            majorLabelValues = ticks;
            majorTickValues = ticks;
            minorTickValues = [];
        }
    }

    private sealed class FixedTickLogarithmicAxis(double[] ticks) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        )
        {
            majorLabelValues = ticks;
            majorTickValues = ticks;
            minorTickValues = [];
        }
    }
}
