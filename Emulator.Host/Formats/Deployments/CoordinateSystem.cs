using System.Globalization;
using System.Text.RegularExpressions;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Deployments;

/// <summary>The coordinate reference system (CRS) of a file's positions, and how they become metres.</summary>
internal sealed partial class CoordinateSystem
{
    /// <summary>WGS 84, and regional datums on ellipsoids so like it that distances agree.</summary>
    private static readonly int[] GeographicCodes =
    [
        4326,
        4979,
        4167,
        4171,
        4258,
        4267,
        4269,
        4283,
        4490,
        4612,
        4617,
        4674,
        6668,
        7844,
    ];

    private static readonly int[] WebMercatorCodes = [3857, 3785, 102100, 900913];

    private readonly Kind _kind;
    private readonly string _name;

    private CoordinateSystem(Kind kind, string name = "")
    {
        _kind = kind;
        _name = name;
    }

    private enum Kind
    {
        Unstated,
        Unknown,
        Metres,
        Degrees,
        WebMercator,
    }

    /// <summary>The file names no system, and its coordinates are taken as metres.</summary>
    public static CoordinateSystem Unstated { get; } = new(Kind.Unstated);

    public static CoordinateSystem Degrees { get; } = new(Kind.Degrees);

    public bool IsInDegrees => _kind == Kind.Degrees;

    public bool HasKnownUnits => _kind is not (Kind.Unstated or Kind.Unknown);

    /// <summary>What a description of the file calls the positions.</summary>
    public string Description =>
        _kind switch
        {
            Kind.Degrees => "latitude and longitude",
            Kind.WebMercator => "positions in Web Mercator",
            Kind.Metres => "positions in metres",
            _ => "positions",
        };

    /// <summary>Reads an EPSG code, URN, PROJ string or WKT, as OSMnx, GeoPandas and QGIS write them.</summary>
    public static CoordinateSystem Parse(string crs, string where)
    {
        string name = InputException.Quote(crs.Trim());
        if (InFeet().IsMatch(crs))
        {
            throw new InputException(
                where,
                $"the coordinate system {name} is not in metres. Reproject the file to EPSG:4326."
            );
        }

        int code = EpsgCode().Match(crs) is { Success: true } match
            ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : 0;
        if (GeographicCodes.Contains(code) || NamesDegrees().IsMatch(crs))
            return Degrees;

        // Its "metres" are too short by the cosine of the latitude: by half at 60 degrees.
        if (WebMercatorCodes.Contains(code) || NamesWebMercator().IsMatch(crs))
            return new CoordinateSystem(Kind.WebMercator);
        return new CoordinateSystem(IsUtm(code) || NamesUtm().IsMatch(crs) ? Kind.Metres : Kind.Unknown, name);
    }

    /// <param name="coordinates">As the file gives them.</param>
    /// <param name="ids">The sensors' ids, for messages.</param>
    /// <param name="path">The file, for messages.</param>
    /// <param name="warnings">Receives what may surprise.</param>
    public Position[] ToMetres(Position[] coordinates, string[] ids, string path, List<string> warnings)
    {
        if (_kind == Kind.Unknown)
        {
            warnings.Add(
                $"{path}: wsnemu does not know the coordinate system {_name}, and takes its units as metres. "
                    + "If they are not, reproject the file to EPSG:4326."
            );
        }

        return _kind switch
        {
            Kind.Degrees => Wgs84.ToMetres(coordinates, ids, path, warnings),
            Kind.WebMercator => Wgs84.ToMetres(
                Array.ConvertAll(coordinates, Wgs84.FromWebMercator),
                ids,
                path,
                warnings
            ),
            _ => coordinates,
        };
    }

    /// <summary>The UTM zones on WGS 84 north and south, ETRS89 and NAD83.</summary>
    private static bool IsUtm(int code) =>
        code
            is (>= 32601 and <= 32660)
                or (>= 32701 and <= 32760)
                or (>= 25828 and <= 25838)
                or (>= 26901 and <= 26923);

    [GeneratedRegex(@"(?:epsg[:/](?:[0-9.]*[:/])?|^\s*)([0-9]{4,6})(?![0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex EpsgCode();

    [GeneratedRegex(@"crs:?84|\+proj=(?:longlat|latlong)|^\s*(?:geogcr?s\[|wgs ?84\s*$)", RegexOptions.IgnoreCase)]
    private static partial Regex NamesDegrees();

    [GeneratedRegex(
        @"pseudo.mercator|web.mercator|\+proj=webmerc|\+proj=merc \+a=6378137 \+b=6378137",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NamesWebMercator();

    [GeneratedRegex(@"\+proj=utm|utm.zone", RegexOptions.IgnoreCase)]
    private static partial Regex NamesUtm();

    [GeneratedRegex(@"\+units=(?!m\b)|unit\[""[^""]{0,20}f(?:oo|ee)t", RegexOptions.IgnoreCase)]
    private static partial Regex InFeet();
}
