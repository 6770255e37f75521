using Emulator.Coordinator.Topologies;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.PositionTables;

/// <summary>
/// Finds coordinates among headings that only contain their names, such as <c>node_x_meters</c> or <c>GPS Latitude</c>.
/// The other words of a heading are its qualifier, and two headings make a pair if their qualifiers are the same.
/// </summary>
internal static class QualifiedCoordinates
{
    private static readonly string[] Axes = ["x", "y", "z", "lat", "lon", "alt"];

    private static readonly string[] UnitWords =
    [
        "m",
        "metre",
        "metres",
        "meter",
        "meters",
        "deg",
        "degree",
        "degrees",
        "dd",
        "rad",
        "radians",
        "km",
        "kilometers",
        "kilometres",
        "dm",
        "cm",
        "centimeters",
        "centimetres",
        "mm",
        "millimeters",
        "millimetres",
        "ft",
        "feet",
        "inch",
        "inches",
        "yd",
        "yards",
        "mi",
        "miles",
        "px",
        "pixel",
        "pixels",
    ];

    /// <summary>
    /// Qualifiers that leave no doubt that a pair is a position, unlike <c>accel</c> in <c>accel_x</c>.
    /// </summary>
    private static readonly string[] PositionWords =
    [
        "pos",
        "position",
        "coord",
        "coords",
        "coordinate",
        "coordinates",
        "loc",
        "location",
        "point",
        "node",
        "mote",
        "sensor",
        "device",
        "station",
        "site",
        "gps",
        "gnss",
        "utm",
        "geo",
        "wgs",
        "84",
        "local",
        "decimal",
        "axis",
        "in",
    ];

    public static bool AreIn(Heading[] headings) => Pairs(Coordinates(headings)).Count > 0;

    /// <summary>
    /// Returns the headings with standard names for the best pair, and for the height that goes with it.
    /// </summary>
    public static Heading[] Standardize(Heading[] headings, string where, List<string> warnings)
    {
        List<Coordinate> coordinates = Coordinates(headings);
        List<Coordinate[]> pairs = Pairs(coordinates);
        List<Coordinate[]> certain = pairs.FindAll(pair => pair[0].Qualifier.All(PositionWords.Contains));
        List<Coordinate[]> candidates = certain.Count > 0 ? certain : pairs;
        Coordinate[] chosen = candidates[0];
        if (candidates.Count(pair => pair[0].Axis == chosen[0].Axis) > 1)
        {
            throw new InputException(
                where,
                $"several columns could hold the positions: {Names(candidates.SelectMany(pair => pair))}. "
                    + "Call the right ones x and y, or lon and lat."
            );
        }

        if (certain.Count == 0)
            warnings.Add($"{where}: the columns {Names(chosen)} are taken as the positions.");

        Heading[] standard = [.. headings];
        IEnumerable<Coordinate> heights = coordinates.Where(other =>
            other.Axis is "z" or "alt" && other.Qualifier.SequenceEqual(chosen[0].Qualifier)
        );
        foreach (Coordinate coordinate in chosen.Concat(heights))
        {
            standard[coordinate.Column] = headings[coordinate.Column] with
            {
                Name = coordinate.Axis,
                Unit = coordinate.Unit,
            };
        }

        return standard;

        string Names(IEnumerable<Coordinate> columns) =>
            NameList.Of(columns.Select(column => InputException.Quote(headings[column.Column].Text)));
    }

    private static List<Coordinate> Coordinates(Heading[] headings)
    {
        var coordinates = new List<Coordinate>();
        foreach (var (column, heading) in headings.Index())
        {
            string[] words = Array.ConvertAll(heading.Words, SensorFields.StandardName);
            if (words.Intersect(Axes).ToArray() is not [var axis])
                continue;
            string unit = words.Intersect(UnitWords).FirstOrDefault() ?? heading.Unit;
            coordinates.Add(new Coordinate(column, axis, unit, [.. words.Except([axis, .. UnitWords])]));
        }

        return coordinates;
    }

    /// <summary>Pairs of x and y come before pairs of longitude and latitude.</summary>
    private static List<Coordinate[]> Pairs(List<Coordinate> coordinates) =>
        [
            .. from first in coordinates
            from second in coordinates
            where
                (first.Axis, second.Axis) is ("x", "y") or ("lon", "lat")
                && first.Qualifier.SequenceEqual(second.Qualifier)
            orderby first.Axis != "x"
            select new[] { first, second },
        ];

    private sealed record Coordinate(int Column, string Axis, string Unit, string[] Qualifier);
}
