using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Deployments;

/// <summary>
/// Turns latitude and longitude on the WGS 84 ellipsoid into metres east and north of the sensors' middle.
/// </summary>
internal static class Wgs84
{
    private const double EquatorialRadius = 6_378_137;
    private const double EccentricitySquared = 6.694_379_990_14e-3;

    /// <summary>Within this distance of the middle, taking the ground as flat changes no distance by 0.02%.</summary>
    private const double FlatWithin = 100_000;

    public static void Check(double latitude, double longitude, string where)
    {
        if (Math.Abs(latitude) > 90 || longitude is < -180 or > 360)
        {
            throw new InputException(
                where,
                $"latitude {latitude} and longitude {longitude} are no place on earth. Are they swapped, "
                    + "or not in degrees?"
            );
        }
    }

    /// <param name="coordinates">Longitude as X, latitude as Y, and height as Z.</param>
    /// <param name="path">The file, for messages.</param>
    /// <param name="warnings">Where to note what may surprise.</param>
    public static Position[] ToMetres(IReadOnlyList<Position> coordinates, string path, List<string> warnings)
    {
        int unplaced = coordinates.Count(place => place is { X: 0, Y: 0 });
        if (unplaced == coordinates.Count && unplaced > 1)
        {
            throw new InputException(
                path,
                "every position is the placeholder 0,0, so all sensors are in the same place and there is no "
                    + "network to read."
            );
        }

        if (unplaced > 0)
        {
            warnings.Add(
                $"{path}: {unplaced:N0} of the sensors are at latitude 0 and longitude 0, "
                    + "which is usually a placeholder."
            );
        }

        Position[] points = [.. coordinates.Select(FromCentreOfEarth)];
        var middle = new Position(points.Average(p => p.X), points.Average(p => p.Y), points.Average(p => p.Z));
        (double sinLon, double cosLon) = Math.SinCos(Math.Atan2(middle.Y, middle.X));
        (double sinLat, double cosLat) = Math.SinCos(
            Math.Atan2(middle.Z, double.Hypot(middle.X, middle.Y) * (1 - EccentricitySquared))
        );
        bool isFlat = Array.TrueForAll(points, point => point.SquaredDistanceTo(middle) <= FlatWithin * FlatWithin);
        return
        [
            .. points.Select(
                (point, i) =>
                {
                    double dx = point.X - middle.X;
                    double dy = point.Y - middle.Y;
                    double dz = point.Z - middle.Z;
                    double outward = (cosLon * dx) + (sinLon * dy);
                    double up = isFlat ? 0 : (cosLat * outward) + (sinLat * dz);

                    // Whole millimetres hide the last bit in which two machines' sines may differ.
                    return new Position(
                        Math.Round((cosLon * dy) - (sinLon * dx), 3) + 0,
                        Math.Round((cosLat * dz) - (sinLat * outward), 3) + 0,
                        Math.Round(up, 3) + coordinates[i].Z
                    );
                }
            ),
        ];
    }

    private static Position FromCentreOfEarth(Position place)
    {
        (double sinLat, double cosLat) = Math.SinCos(double.DegreesToRadians(place.Y));
        (double sinLon, double cosLon) = Math.SinCos(double.DegreesToRadians(place.X));
        double radius = EquatorialRadius / Math.Sqrt(1 - (EccentricitySquared * sinLat * sinLat));
        return new Position(
            radius * cosLat * cosLon,
            radius * cosLat * sinLon,
            radius * (1 - EccentricitySquared) * sinLat
        );
    }
}
