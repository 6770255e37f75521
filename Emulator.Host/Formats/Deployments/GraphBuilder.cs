using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Propagation;
using Emulator.Host.Formats.Tables;
using Emulator.Host.Formats.Topologies;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Deployments;

/// <summary>
/// Collects the sensors and links of a file that lists them, and holds every such format to the same rules.
/// </summary>
/// <param name="path">The file, for messages.</param>
internal sealed class GraphBuilder(string path)
{
    /// <summary>The names under which graph files give a link's chance of delivery.</summary>
    public static readonly string[] ProbabilityNames = ["probability", "pdr", "prr"];

    private readonly OrderedDictionary<string, int> _indexOfId = new(StringComparer.Ordinal);
    private readonly OrderedDictionary<(int From, int To), (double Sum, int Count)> _links = [];
    private readonly List<Position> _metres = [];
    private readonly List<Position> _degrees = [];
    private readonly List<decimal> _batteries = [];
    private readonly RepeatedWarning _repeated = new(
        "this link was given before with another probability, and gets the mean"
    );
    private readonly RepeatedWarning _unmeasured = new(
        "this link has no probability although others do, and is taken as certain"
    );
    private bool _hasProbabilities;

    public List<string> Warnings { get; } = [];

    public int SensorCount => _indexOfId.Count;

    /// <summary>A number in a file that has no use for decimal commas.</summary>
    public static double Number(string? text, string what, string where) =>
        text?.Contains(',', StringComparison.Ordinal) == false
        && TableNumbers.Parse(text) is { } value
        && Math.Abs(value) <= EnergySettings.MaxQuanta
            ? value
            : throw new InputException(
                where,
                string.IsNullOrWhiteSpace(text)
                    ? $"{what} is missing."
                    : $"{what} is {InputException.Quote(text)}, which is not a number."
            );

    public static double Probability(double value, string where) =>
        value is >= 0 and <= 1
            ? value
            : throw new InputException(where, $"the probability is {value}, and must be from 0 to 1.");

    /// <summary>The index of a sensor that the file makes by naming it.</summary>
    public int GetOrAddSensor(string id, string where)
    {
        if (_indexOfId.TryAdd(id, _indexOfId.Count))
            SensorIds.Validate(id, _indexOfId.Count, where);
        return _indexOfId[id];
    }

    /// <summary>The index of a sensor that the file must have declared.</summary>
    public int IndexOf(string? id, string where) =>
        id is not null && _indexOfId.TryGetValue(id, out int index)
            ? index
            : throw new InputException(
                where,
                id is null
                    ? "this link lacks one of its ends."
                    : $"this link names {InputException.Quote(id)}, which is not among the nodes."
            );

    /// <summary>Declares a sensor, with whatever the file says of its place and battery.</summary>
    /// <param name="id">Its id.</param>
    /// <param name="attribute">Its attribute of that lower-case name, if it has one.</param>
    /// <param name="where">The place in the file.</param>
    public void AddSensor(string? id, Func<string, string?> attribute, string where)
    {
        if (id is not null && _indexOfId.ContainsKey(id))
            throw new InputException(where, $"duplicate id {InputException.Quote(id)}.");
        GetOrAddSensor(id ?? "", where);
        if (Read("x") is { } x && Read("y") is { } y)
        {
            var position = new Position(x, y, Read("z") ?? 0);
            _metres.Add(
                Math.Max(Math.Max(Math.Abs(x), Math.Abs(y)), Math.Abs(position.Z)) <= TopologySettings.MaxDistance
                    ? position
                    : throw new InputException(
                        where,
                        $"this sensor is further away than the {TopologySettings.MaxDistance:N0} m that wsnemu takes."
                    )
            );
        }
        else if (Read("latitude", "lat") is { } latitude && Read("longitude", "lon", "lng") is { } longitude)
        {
            Wgs84.Check(latitude, longitude, where);
            _degrees.Add(new Position(longitude, latitude));
        }

        if (Read("energy") is { } energy)
        {
            _batteries.Add(
                energy >= 0
                    ? (decimal)energy
                    : throw new InputException(where, $"energy is {energy}, which is below 0.")
            );
        }

        double? Read(params string[] names) =>
            names.Select(attribute).FirstOrDefault(text => !string.IsNullOrWhiteSpace(text)) is { } text
                ? Number(text, names[0], where)
                : null;
    }

    /// <summary>
    /// Adds a link, which without a probability is certain. One that is given again gets the mean. Returns whether it
    /// was new.
    /// </summary>
    public bool AddLink(int from, int to, double? probability, bool bothWays, string where)
    {
        double chance = Probability(probability ?? 1, where);
        if (from == to)
            return true;
        _hasProbabilities |= probability is not null;
        if (probability is null)
            _unmeasured.Add(where);
        var (sum, count) = _links.GetValueOrDefault((from, to));
        if (count > 0 && sum / count != chance)
            _repeated.Add(where);
        Measure(from, to);
        if (bothWays)
            Measure(to, from);
        return _links.Count <= 2 * UnitDisk.MaxLinks
            ? count == 0
            : throw new InputException(
                where,
                $"the file has more than {UnitDisk.MaxLinks:N0} links, the most that wsnemu takes."
            );

        void Measure(int sender, int receiver)
        {
            var before = _links.GetValueOrDefault((sender, receiver));
            _links[(sender, receiver)] = (before.Sum + chance, before.Count + 1);
        }
    }

    /// <summary>A file with no links but a place for every sensor is a table of positions.</summary>
    public TopologyReading Build(string description)
    {
        if (SensorCount == 0)
            throw new InputException(path, "the file holds no sensors.");
        Warnings.AddRange([.. _repeated.Warnings, .. _hasProbabilities ? _unmeasured.Warnings : []]);
        Position[]? positions =
            _metres.Count == SensorCount ? [.. _metres]
            : _degrees.Count == SensorCount ? Wgs84.ToMetres(_degrees, path, Warnings)
            : null;
        if (positions is null && Math.Max(_metres.Count, _degrees.Count) is > 0 and int placed)
        {
            Warnings.Add(
                $"{path}: {SensorCount - placed:N0} of the {SensorCount:N0} sensors have no position, "
                    + "so no positions are used."
            );
        }

        if (_batteries.Count > 0 && _batteries.Count < SensorCount)
        {
            throw new InputException(
                path,
                $"only {_batteries.Count:N0} of the {SensorCount:N0} sensors have an energy. "
                    + "Give it for all or for none."
            );
        }

        var deployment = new Deployment([.. _indexOfId.Keys], positions, _batteries.Count == 0 ? null : [.. _batteries])
        {
            MeasuredLinks =
                _links.Count == 0 && positions is not null
                    ? null
                    : [.. _links.Select(link => (link.Key.From, link.Key.To, link.Value.Sum / link.Value.Count))],
            HasProbabilities = _hasProbabilities,
        };
        return new TopologyReading(
            deployment,
            description
                + (
                    _degrees.Count == SensorCount ? ", with latitude and longitude"
                    : positions is null ? ""
                    : ", with positions"
                ),
            Warnings
        );
    }
}
