using System.Globalization;

namespace Emulator.Host.Charts;

/// <summary>An axis: which values it spans, and where its ticks stand.</summary>
internal sealed record Scale(
    double Low,
    double High,
    IReadOnlyList<(double Value, string Label)> Ticks,
    bool IsLogarithmic = false
)
{
    /// <summary>Round ticks that span the values. It starts at 0 unless that would flatten them.</summary>
    public static Scale Around(IReadOnlyList<double> values)
    {
        var (low, high) = values.Count == 0 ? (0, 1) : (values.Min(), values.Max());
        if (low > 0 && (low < high * 0.6 || low == high))
            low = 0;
        high =
            high > low ? high
            : low < 0 ? 0
            : 1;
        double step = Step(high - low);
        return Stepped(Math.Floor((low / step) + 1e-9) * step, Math.Ceiling((high / step) - 1e-9) * step, step);
    }

    /// <summary>For the values of a varied key, in increasing order: a tick at each where they have room.</summary>
    public static Scale Along(IReadOnlyList<double> values)
    {
        var low = values[0];
        var high = values[^1];
        var ticks = values.Select(value => (value, Text(value))).ToArray();
        if (low > 0 && high / low >= 50 && values[values.Count / 2] < high / 4)
            return new Scale(low, high, ticks, IsLogarithmic: true).Padded();
        bool haveRoom = values.Zip(values.Skip(1)).All(pair => pair.Second - pair.First > (high - low) / 13);
        return (haveRoom ? new Scale(low, high, ticks) : Stepped(low, high, Step(high - low))).Padded();
    }

    public static Scale Of(IReadOnlyList<string> categories) =>
        new(-0.5, categories.Count - 0.5, [.. categories.Select((name, place) => ((double)place, name))]);

    public static string Text(double value) =>
        (value + 0.0).ToString(
            Math.Abs(value) is 0 or (>= 1e-6 and < 1e9) ? "#,0.############" : "0.#########e0",
            CultureInfo.InvariantCulture
        );

    /// <summary>How far along a value lies, from 0 to 1.</summary>
    public double Share(double value) =>
        IsLogarithmic ? Math.Log(value / Low) / Math.Log(High / Low) : (value - Low) / (High - Low);

    private static Scale Stepped(double low, double high, double step)
    {
        double first = Math.Ceiling((low / step) - 1e-9);
        int count = (int)(Math.Floor((high / step) + 1e-9) - first) + 1;
        return new Scale(
            low,
            high,
            [
                .. Enumerable
                    .Range(0, count)
                    .Select(place => (first + place) * step)
                    .Select(value => (value, Text(value))),
            ]
        );
    }

    /// <summary>1, 2 or 5 times a power of ten, for at most about seven steps.</summary>
    private static double Step(double span)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(span / 7)));
        return ((double[])[1, 2, 5, 10]).First(factor => span / (factor * power) <= 7.001) * power;
    }

    private Scale Padded()
    {
        const double Margin = 0.04;
        double room =
            IsLogarithmic ? Math.Pow(High / Low, Margin)
            : High > Low ? (High - Low) * Margin
            : 1;
        return IsLogarithmic
            ? this with
            {
                Low = Low / room,
                High = High * room,
            }
            : this with
            {
                Low = Low - room,
                High = High + room,
            };
    }
}
