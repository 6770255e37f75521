namespace Emulator.Host.Reports.Charts;

/// <summary>The smallest and largest value that a metric can take. Null means that there is no limit.</summary>
internal sealed record ValueLimits(double? Min, double? Max)
{
    public static ValueLimits None { get; } = new(null, null);

    public double Clamp(double value) =>
        Math.Clamp(value, Min ?? double.NegativeInfinity, Max ?? double.PositiveInfinity);

    public bool Excludes(double? value) => value < Min || value > Max;

    /// <summary>Returns the limits of the difference between two values that are within these limits.</summary>
    public ValueLimits OfDifference() => new(Min - Max, Max - Min);
}
