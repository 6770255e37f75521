using System.Text.Json;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Emulator.Host.Formats.Topologies;

/// <summary>Reads the points of a GeoJSON file (RFC 7946) as sensors.</summary>
internal sealed class GeoJsonFile
{
    private static readonly JsonSerializerOptions GeometryOptions = new()
    {
        Converters = { new GeoJsonConverterFactory() },
        AllowTrailingCommas = true,
        ReadCommentHandling = JsonCommentHandling.Skip,
    };

    private readonly string _path;
    private readonly SensorList _sensors;
    private readonly List<PointFeature> _features = [];
    private readonly Dictionary<string, Heading> _headings = [];
    private readonly HashSet<string> _usedProperties = [];
    private readonly RepeatedWarning _otherShapes = new("this is not a point, and is ignored");

    private GeoJsonFile(string path, JsonElement root)
    {
        _path = path;
        _sensors = new SensorList(path) { Coordinates = ReadCrs(root, path) };
    }

    public static bool Matches(JsonElement root) =>
        JsonInput.Text(root, "type") is { } type
        && (JsonInput.List(root, "features") is not null || type is "Feature" or "Point" or "MultiPoint");

    public static TopologyReading Read(string path, JsonElement root)
    {
        var file = new GeoJsonFile(path, root);
        foreach (var (index, feature) in (JsonInput.List(root, "features") ?? [root]).Index())
            file.AddFeature(feature, $"{path}: feature {index + 1}");
        return file.Build();
    }

    /// <summary>RFC 7946 allows only degrees, but QGIS and GeoPandas still write the older <c>crs</c> member.</summary>
    private static CoordinateSystem ReadCrs(JsonElement root, string path)
    {
        if (JsonInput.Field(root, "crs") is not { } crs)
            return CoordinateSystem.Degrees;
        JsonElement? properties = JsonInput.Field(crs, "properties");
        return CoordinateSystem.Parse(
            JsonInput.Text(properties, "name") ?? JsonInput.Text(properties, "code") ?? JsonInput.Text(crs),
            path
        );
    }

    private static Geometry ReadGeometry(JsonElement feature, string where)
    {
        JsonElement? element = JsonInput.Field(feature, "coordinates") is null
            ? JsonInput.Field(feature, "geometry")
            : feature;
        Geometry? geometry;
        try
        {
            geometry = element?.Deserialize<Geometry>(GeometryOptions);
        }
        catch (Exception)
        {
            // The library has no one exception for a bad geometry.
            throw new InputException(
                where,
                "its geometry is not valid GeoJSON. A point has `\"coordinates\": [longitude, latitude]`."
            );
        }

        return geometry is { IsEmpty: false }
            ? geometry
            : throw new InputException(where, "it has no position. Give it one, or remove it.");
    }

    private void AddFeature(JsonElement feature, string where)
    {
        Geometry geometry = ReadGeometry(feature, where);
        if (geometry is not IPuntal)
        {
            _otherShapes.Add(where, geometry.GeometryType);
            return;
        }

        var properties = new Dictionary<string, (string Name, string Value)>();
        foreach (JsonProperty property in JsonInput.Fields(JsonInput.Field(feature, "properties")))
        {
            if (!_headings.TryGetValue(property.Name, out Heading? heading))
                _headings.Add(property.Name, heading = SensorFields.Parse(property.Name));
            if (JsonInput.Text(property.Value) is { Length: > 0 } value && SensorFields.HasUsableUnit(heading))
                properties.TryAdd(heading.Name, (property.Name, value));
        }

        _features.Add(new PointFeature(geometry.Coordinates, JsonInput.Text(feature, "id"), properties, where));
    }

    private TopologyReading Build()
    {
        if (_features.Count == 0)
            throw new InputException(_path, "this GeoJSON has no points, and only points are read as sensors.");
        List<string> warnings = [.. _otherShapes.Warnings];

        // A property comes before the feature's own id, which GeoPandas fills with the row number.
        string? idName = SensorIds.ColumnNames.FirstOrDefault(name =>
            _features.TrueForAll(feature => feature.Properties.ContainsKey(name))
        );
        bool isNumbered = idName is null && _features.Exists(feature => feature.Id is null);
        if (isNumbered && (_headings.Count > 0 || _features.Exists(feature => feature.Id is not null)))
            warnings.Add($"{_path}: not every point has an id or a name, so the sensors are numbered from 1.");
        foreach (PointFeature feature in _features)
            AddSensors(feature, isNumbered ? null : Property(feature, idName) ?? feature.Id);

        string description = $"GeoJSON points, with {_sensors.Coordinates.Description}";
        var reading = new TopologyReading(_sensors.ToDeployment(warnings), description, warnings)
        {
            HasKnownUnits = _sensors.Coordinates.HasKnownUnits,
        };
        return reading.Ignoring(_headings.Keys.Except(_usedProperties));
    }

    /// <summary>The points of a MultiPoint share one id, so each gets a number after it.</summary>
    private void AddSensors(PointFeature feature, string? id)
    {
        foreach (var (index, point) in feature.Points.Index())
        {
            string suffix = feature.Points.Length > 1 ? $"-{index + 1}" : "";
            int sensor = _sensors.Add(id is null ? $"{_sensors.Count + 1}" : id + suffix, feature.Where);
            double? height = double.IsNaN(point.Z) ? Number(feature, "z") ?? Number(feature, "alt") : point.Z;
            _sensors.SetPosition(sensor, point.X, point.Y, height, feature.Where);
            _sensors.SetEnergy(sensor, Number(feature, "energy"), feature.Where);
            _sensors.SetRange(sensor, Number(feature, "range"), feature.Where);
        }
    }

    private double? Number(PointFeature feature, string name) =>
        Property(feature, name) is { } text && !TableNumbers.IsMissing(text)
            ? GraphBuilder.Number(text, name, feature.Where)
            : null;

    private string? Property(PointFeature feature, string? name)
    {
        if (name is null || !feature.Properties.TryGetValue(name, out var property))
            return null;
        _usedProperties.Add(property.Name);
        return property.Value;
    }

    /// <summary>A feature with one or more points. Its properties are keyed by their standard names.</summary>
    private sealed record PointFeature(
        Coordinate[] Points,
        string? Id,
        Dictionary<string, (string Name, string Value)> Properties,
        string Where
    );
}
