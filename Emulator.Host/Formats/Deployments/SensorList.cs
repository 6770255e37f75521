using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Deployments;

/// <summary>
/// Collects a file's sensors in order, and decides what to do about values that only some of them have.
/// </summary>
/// <param name="path">The file, for messages.</param>
internal sealed class SensorList(string path)
{
    private readonly Dictionary<string, int> _indexOfId = new(StringComparer.Ordinal);
    private readonly List<Entry> _sensors = [];

    public int Count => _sensors.Count;

    /// <summary>The system in which positions are given. Set it before the first position.</summary>
    public CoordinateSystem Coordinates { get; set; } = CoordinateSystem.Unstated;

    /// <summary>The id as the file first spelled it.</summary>
    public string Id(int sensor) => _sensors[sensor].Id;

    public int? IndexOf(string id) => _indexOfId.TryGetValue(SensorIds.Normalize(id), out int index) ? index : null;

    /// <summary>Adds a new sensor, and returns its index.</summary>
    public int Add(string id, string where)
    {
        SensorIds.Validate(id, Count + 1, where);
        if (!_indexOfId.TryAdd(SensorIds.Normalize(id), Count))
            throw new InputException(where, $"duplicate id {InputException.Quote(id)}.");
        _sensors.Add(new Entry(id));
        return Count - 1;
    }

    /// <summary>In degrees, x is the longitude and y the latitude.</summary>
    public void SetPosition(int sensor, double x, double y, double? z, string where)
    {
        if (Coordinates.IsInDegrees)
            Wgs84.Check(y, x, where);
        if (!(Math.Max(Math.Max(Math.Abs(x), Math.Abs(y)), Math.Abs(z ?? 0)) <= TopologySettings.MaxDistance))
        {
            throw new InputException(
                where,
                $"this sensor is further than the {TopologySettings.MaxDistance:N0} m that wsnemu takes."
            );
        }

        _sensors[sensor].Position = new Position(x, y, z ?? 0);
        _sensors[sensor].HasHeight = z is not null;
    }

    public void SetEnergy(int sensor, double? energy, string where)
    {
        if (energy is < 0 or > EnergySettings.MaxQuanta)
            throw new InputException(where, $"energy is {energy}, which is below 0 or too large to count.");
        _sensors[sensor].Energy = (decimal?)energy;
    }

    public void SetRange(int sensor, double? range, string where)
    {
        if (range is <= 0 or > TopologySettings.MaxDistance)
            throw new InputException(where, $"range must be above 0, and at most {TopologySettings.MaxDistance:N0} m.");
        _sensors[sensor].Range = range;
    }

    /// <param name="warnings">Receives a warning for each kind of value that some sensors lack.</param>
    public Deployment ToDeployment(List<string> warnings)
    {
        if (Count == 0)
            throw new InputException(path, "the file holds no sensors.");
        string[] ids = [.. _sensors.Select(sensor => sensor.Id)];
        int withPosition = CountHaving(
            sensor => sensor.Position is not null,
            "position, so no positions are used",
            warnings
        );
        Position[]? positions =
            withPosition == Count ? Coordinates.ToMetres(Positions(warnings), ids, path, warnings) : null;
        bool hasEnergies =
            CountHaving(sensor => sensor.Energy is not null, "energy, and start with energy.initial", warnings) > 0;
        bool hasRanges = CountHaving(sensor => sensor.Range is not null, "range, and get topology.range", warnings) > 0;
        return new Deployment(ids, positions, hasEnergies ? [.. _sensors.Select(sensor => sensor.Energy ?? 0)] : null)
        {
            Ranges = hasRanges ? [.. _sensors.Select(sensor => sensor.Range ?? 0)] : null,
            WithoutBattery = Where(sensor => hasEnergies && sensor.Energy is null),
            WithoutRange = Where(sensor => hasRanges && sensor.Range is null),
        };

        HashSet<int> Where(Func<Entry, bool> test) =>
            [.. Enumerable.Range(0, Count).Where(index => test(_sensors[index]))];
    }

    /// <summary>A missing height is not taken as 0, which could put that sensor far below the others.</summary>
    private Position[] Positions(List<string> warnings)
    {
        bool hasHeights =
            CountHaving(sensor => sensor.HasHeight, "height, so all heights are left out", warnings) == Count;
        return
        [
            .. _sensors
                .Select(sensor => sensor.Position!.Value)
                .Select(position => hasHeights ? position : position with { Z = 0 }),
        ];
    }

    /// <summary>Counts the sensors that have a value, and warns if only some do.</summary>
    private int CountHaving(Func<Entry, bool> hasValue, string valueAndEffect, List<string> warnings)
    {
        int count = _sensors.Count(hasValue);
        if (count > 0 && count < Count)
        {
            string others = NameList.Of(_sensors.Where(sensor => !hasValue(sensor)).Select(sensor => sensor.Id));
            warnings.Add($"{path}: {Count - count:N0} of the {Count:N0} sensors have no {valueAndEffect}: {others}.");
        }

        return count;
    }

    private sealed class Entry(string id)
    {
        public string Id => id;

        public Position? Position { get; set; }

        public bool HasHeight { get; set; }

        public decimal? Energy { get; set; }

        public double? Range { get; set; }
    }
}
