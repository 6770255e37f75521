using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Deployments;

/// <summary>
/// Converts WGS 84 latitude and longitude to local east, north, up (ENU) metres around the sensors' centre.
/// </summary>
internal static class Wgs84
{
    private const double EquatorialRadius = 6_378_137;
    private const double EccentricitySquared = 6.694_379_990_14e-3;

    /// <summary>Within this distance of the centre, taking the ground as flat changes no distance by 0.02%.</summary>
    private const double MaxFlatRadius = 100_000;

    public static void Check(double latitude, double longitude, string where)
    {
        if (Math.Abs(latitude) > 90 || longitude is < -180 or > 360)
        {
            throw new InputException(
                where,
                $"latitude {latitude} and longitude {longitude} are no place on earth. "
                    + "Are they swapped, or not in degrees?"
            );
        }
    }

    /// <summary>The inverse of the spherical Mercator projection that web maps use.</summary>
    public static Position FromWebMercator(Position point) =>
        point with
        {
            X = double.RadiansToDegrees(point.X / EquatorialRadius),
            Y = double.RadiansToDegrees(Math.Atan(Math.Sinh(point.Y / EquatorialRadius))),
        };

    /// <param name="coordinates">Longitude as X, latitude as Y, and height as Z.</param>
    /// <param name="ids">The sensors' ids, for messages.</param>
    /// <param name="path">The file, for messages.</param>
    /// <param name="warnings">Receives what may surprise.</param>
    public static Position[] ToMetres(Position[] coordinates, string[] ids, string path, List<string> warnings)
    {
        string[] atZero = [.. ids.Where((_, sensor) => coordinates[sensor] is { X: 0, Y: 0 })];
        if (atZero.Length == ids.Length && ids.Length > 1)
        {
            throw new InputException(
                path,
                "every position is the placeholder 0,0, so all sensors are in the same place "
                    + "and there is no network to read."
            );
        }

        if (atZero.Length > 0)
        {
            warnings.Add(
                $"{path}: {atZero.Length:N0} of the sensors are at latitude 0 and longitude 0, "
                    + $"which is usually a placeholder: {NameList.Of(atZero)}."
            );
        }

        return ToEastNorthUp(coordinates);
    }

    private static Position[] ToEastNorthUp(Position[] coordinates)
    {
        Position[] points = Array.ConvertAll(coordinates, ToEarthCentred);
        var centre = new Position(points.Average(p => p.X), points.Average(p => p.Y), points.Average(p => p.Z));
        (double sinLon, double cosLon) = Math.SinCos(Math.Atan2(centre.Y, centre.X));
        (double sinLat, double cosLat) = Math.SinCos(
            Math.Atan2(centre.Z, double.Hypot(centre.X, centre.Y) * (1 - EccentricitySquared))
        );
        bool isFlat = Array.TrueForAll(points, point =>
            point.SquaredDistanceTo(centre) <= MaxFlatRadius * MaxFlatRadius
        );
        return [.. points.Select(Rotate)];

        Position Rotate(Position point, int sensor)
        {
            double dx = point.X - centre.X;
            double dy = point.Y - centre.Y;
            double dz = point.Z - centre.Z;
            double outward = (cosLon * dx) + (sinLon * dy);
            double east = (cosLon * dy) - (sinLon * dx);
            double north = (cosLat * dz) - (sinLat * outward);
            double up = isFlat ? 0 : (cosLat * outward) + (sinLat * dz);
            return new Position(ToMillimetre(east), ToMillimetre(north), ToMillimetre(up) + coordinates[sensor].Z);
        }
    }

    /// <summary>
    /// Rounding hides the last bit, in which two machines' sines may differ. Adding 0 turns -0 into 0.
    /// </summary>
    private static double ToMillimetre(double metres) => Math.Round(metres, 3) + 0;

    /// <summary>The earth-centred, earth-fixed (ECEF) position of a point on the ellipsoid.</summary>
    private static Position ToEarthCentred(Position coordinate)
    {
        (double sinLat, double cosLat) = Math.SinCos(double.DegreesToRadians(coordinate.Y));
        (double sinLon, double cosLon) = Math.SinCos(double.DegreesToRadians(coordinate.X));
        double radius = EquatorialRadius / Math.Sqrt(1 - (EccentricitySquared * sinLat * sinLat));
        return new Position(
            radius * cosLat * cosLon,
            radius * cosLat * sinLon,
            radius * (1 - EccentricitySquared) * sinLat
        );
    }
}
