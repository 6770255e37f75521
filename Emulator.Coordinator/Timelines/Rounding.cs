using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Coordinator.Timelines;

/// <summary>Drops the digits that no map can show, which would be most of a timeline's size.</summary>
internal static class Rounding
{
    private const int PlaceDigits = 6;

    public static double Significant(double value, int digits) => To(value, Decimals(value, digits));

    /// <summary>Rounds positions to about a millionth of the network's width, wherever its origin is.</summary>
    public static Places Places(Position[] positions)
    {
        double width = Math.Max(
            positions.Max(place => place.X) - positions.Min(place => place.X),
            positions.Max(place => place.Y) - positions.Min(place => place.Y)
        );
        int decimals = Decimals(width, PlaceDigits);
        return new Places(
            Array.ConvertAll(positions, place => To(place.X, decimals)),
            Array.ConvertAll(positions, place => To(place.Y, decimals))
        );
    }

    private static int Decimals(double size, int digits) =>
        size <= 0 ? digits : Math.Min(digits - 1 - (int)Math.Floor(Math.Log10(size)), 15);

    private static double To(double value, int decimals) =>
        decimals >= 0
            ? Math.Round(value, decimals)
            : Math.Round(value / Math.Pow(10, -decimals)) * Math.Pow(10, -decimals);
}
