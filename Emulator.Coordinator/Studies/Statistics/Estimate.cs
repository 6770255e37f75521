using System.Collections.Concurrent;
using System.Globalization;
using MathNet.Numerics.Distributions;

namespace Emulator.Coordinator.Studies.Statistics;

/// <summary>
/// A mean over seeds, with its 95% confidence interval from Student's t. A statistic is null if there are too few
/// values for it.
/// </summary>
internal sealed record Estimate(
    int Count,
    double? Mean,
    double? Sd,
    double? CiLow,
    double? CiHigh,
    double? Min,
    double? Max
)
{
    private static readonly ConcurrentDictionary<int, double> Quantiles = new();

    public static Estimate Of(IReadOnlyList<double> values)
    {
        int count = values.Count;
        if (count < 2)
        {
            return values is [var only]
                ? new(1, Round(only), null, null, null, Round(only), Round(only))
                : new(0, null, null, null, null, null, null);
        }

        // The first value is subtracted before averaging, so that equal values have a spread of exactly 0.
        double mean = values[0] + values.Average(value => value - values[0]);
        double sd = Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (count - 1));
        double margin = Quantile(count - 1) * sd / Math.Sqrt(count);
        return new(
            count,
            Round(mean),
            Round(sd),
            Round(mean - margin),
            Round(mean + margin),
            Round(values.Min()),
            Round(values.Max())
        );
    }

    /// <summary>Student's t for a two-sided 95% interval.</summary>
    public static double Quantile(int freedom) =>
        Quantiles.GetOrAdd(freedom, static freedom => StudentT.InvCDF(0, 1, freedom, 0.975));

    /// <summary>Rounds to 12 significant digits, which drops floating-point noise.</summary>
    private static double Round(double value) =>
        double.Parse(value.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
