using System.Text.RegularExpressions;
using Emulator.Host.Formats.Tables;

namespace Emulator.Host.Formats.Deployments;

/// <summary>The names under which tables, graph files and GeoJSON give a sensor's position, energy and range.</summary>
internal static partial class SensorFields
{
    /// <summary>The standard names. The first six are coordinates.</summary>
    public static readonly string[] Names = ["x", "y", "z", "lat", "lon", "alt", "energy", "range"];

    /// <summary>
    /// Parses a heading, and replaces a name such as <c>pos_x</c> or <c>Latitude</c> with the standard one.
    /// </summary>
    public static Heading Parse(string text)
    {
        var heading = Heading.Parse(text);
        return heading with { Name = StandardName(heading.Name) };
    }

    public static string StandardName(string name) =>
        name switch
        {
            "easting" => "x",
            "northing" => "y",
            "latitude" => "lat",
            "longitude" or "lng" or "long" => "lon",
            "altitude" or "elevation" => "alt",
            _ => Axis().Match(name) is { Success: true } axis ? axis.Groups[1].Value : name,
        };

    /// <summary>Whether a field with a standard name has no unit, or the one that wsnemu uses for it.</summary>
    public static bool HasUsableUnit(Heading heading) =>
        heading.Name switch
        {
            "lat" or "lon" => !heading.HasWord("rad", "radian", "radians"),
            "energy" => heading.Unit is "" or "j" or "joules" or "units",
            _ => heading.Unit is "" or "m" or "metre" or "metres" or "meter" or "meters" or "utm",
        };

    /// <summary>Whether the name of an unused field suggests a position, a height, an energy or a range.</summary>
    public static bool Resembles(Heading heading, string standardName) =>
        standardName switch
        {
            "z" => heading.HasWord("z", "alt", "altitude", "elevation", "height"),
            "energy" => heading.HasWord("energy", "battery"),
            "range" => heading.HasWord("range"),
            _ => heading.HasWord(
                "x",
                "lat",
                "latitude",
                "easting",
                "pos",
                "position",
                "coordinates",
                "coords",
                "geometry",
                "wkt"
            ),
        };

    [GeneratedRegex("^(?:pos|position|coord)?([xyz])(?:pos|position|coord|coordinate)?$")]
    private static partial Regex Axis();
}
