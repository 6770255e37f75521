using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Propagation;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Deployments;

/// <summary>
/// Collects the sensors and links of a file that lists links, so that all such formats follow the same rules.
/// </summary>
/// <param name="path">The file, for messages.</param>
internal sealed class GraphBuilder(string path)
{
    private readonly OrderedDictionary<(int From, int To), Measurements> _links = [];
    private readonly Dictionary<string, string> _idOfSpelling = new(StringComparer.OrdinalIgnoreCase);
    private readonly RepeatedWarning _repeated = new(
        "this link was given before with another probability, and gets the mean"
    );
    private readonly RepeatedWarning _lookalikes = new(
        "an id here differs from an earlier one only in case, zeros or a full stop, and is taken as another sensor"
    );
    private readonly List<(int From, int To)> _withoutProbability = [];
    private string? _firstWithoutProbability;

    public List<string> Warnings { get; } = [];

    public SensorList Sensors { get; } = new(path);

    public int SensorCount => Sensors.Count;

    public bool HasProbabilities { get; private set; }

    /// <summary>Reads a number in a format that has no decimal commas.</summary>
    public static double Number(string? text, string what, string where)
    {
        if (string.IsNullOrWhiteSpace(text))
            throw new InputException(where, $"{what} is missing.");
        double? value = text.Contains(',', StringComparison.Ordinal) ? null : TableNumbers.Parse(text);
        return value is { } number && Math.Abs(number) <= EnergySettings.MaxQuanta
            ? number
            : throw new InputException(where, $"{what} is {InputException.Quote(text)}, which is not a number.");
    }

    public static double Probability(double value, string where) =>
        value is >= 0 and <= 1
            ? value
            : throw new InputException(where, $"the probability is {value}, and must be from 0 to 1.");

    /// <summary>
    /// The index of a sensor in a format where naming one creates it. There a typing error makes a new sensor.
    /// </summary>
    public int GetOrAddSensor(string id, string where)
    {
        if (Sensors.IndexOf(id) is { } known)
            return known;
        string spelling =
            TableNumbers.Parse(id) is { } number && id.Length < 16 && !id.Any(char.IsLetter) && double.IsInteger(number)
                ? $"{number}"
                : id.TrimEnd('.');
        if (!_idOfSpelling.TryAdd(spelling, id))
            _lookalikes.Add(where, $"{id} beside {_idOfSpelling[spelling]}");
        return Sensors.Add(id, where);
    }

    /// <summary>The index of a sensor that the file must have declared.</summary>
    public int IndexOf(string? id, string where)
    {
        if (id is null)
            throw new InputException(where, "this link lacks one of its ends.");
        return Sensors.IndexOf(id)
            ?? throw new InputException(
                where,
                $"this link names {InputException.Quote(id)}, which is not among the nodes."
            );
    }

    /// <summary>Declares a sensor at a position in metres. Without a z it is at height 0.</summary>
    /// <param name="id">Its id.</param>
    /// <param name="attribute">Gives the text of its x, y or z.</param>
    /// <param name="where">The file and line.</param>
    public void AddSensor(string? id, Func<string, string?> attribute, string where)
    {
        double z = string.IsNullOrWhiteSpace(attribute("z")) ? 0 : Number(attribute("z"), "z", where);
        Sensors.SetPosition(
            Sensors.Add(id ?? "", where),
            Number(attribute("x"), "x", where),
            Number(attribute("y"), "y", where),
            z,
            where
        );
    }

    /// <summary>Adds a link, which is certain if it has no probability. A link given again gets the mean.</summary>
    /// <returns>Whether the link is new.</returns>
    public bool AddLink(int from, int to, double? probability, bool bothWays, string where)
    {
        double value = Probability(probability ?? 1, where);
        if (from == to)
            return true;
        HasProbabilities |= probability is not null;
        if (probability is null)
        {
            _firstWithoutProbability ??= where;
            _withoutProbability.Add((from, to));
        }

        Measurements before = Stated(from, to);
        if (before.Count > 0 && Math.Abs(before.Mean - value) > 1e-12)
            _repeated.Add(where, LinkName(from, to));
        _links[(from, to)] = before.With(value);
        if (bothWays)
            _links[(to, from)] = Stated(to, from).With(value);
        if (_links.Count > 2 * UnitDisk.MaxLinks)
        {
            throw new InputException(
                where,
                $"the file has more than {UnitDisk.MaxLinks:N0} links, the most that wsnemu takes."
            );
        }

        return before.Count == 0;
    }

    /// <summary>
    /// Makes a link that was just added hold for the way back too, unless the file lists that way itself.
    /// </summary>
    public void ImplyReverse(int from, int to)
    {
        if (from != to && Stated(to, from).Count == 0)
            _links[(to, from)] = _links[(from, to)] with { IsImplied = true };
    }

    /// <summary>A file with no links but a position for every sensor is read as a table of positions.</summary>
    public TopologyReading Build(string description)
    {
        Warnings.AddRange([.. _repeated.Warnings, .. _lookalikes.Warnings, .. WarningsOfMissingProbabilities()]);
        Deployment sensors = Sensors.ToDeployment(Warnings);
        bool hasPositions = sensors.Positions is not null;
        Deployment deployment = sensors with
        {
            MeasuredLinks =
                _links.Count == 0 && hasPositions
                    ? null
                    : [.. _links.Select(link => (link.Key.From, link.Key.To, link.Value.Mean))],
            HasProbabilities = HasProbabilities,
        };
        return new TopologyReading(
            deployment,
            hasPositions ? $"{description}, with {Sensors.Coordinates.Description}" : description,
            Warnings
        )
        {
            HasKnownUnits = Sensors.Coordinates.HasKnownUnits,
        };
    }

    /// <summary>What a warning calls a link.</summary>
    public string LinkName(int from, int to) => $"{Sensors.Id(from)} to {Sensors.Id(to)}";

    private IEnumerable<string> WarningsOfMissingProbabilities()
    {
        var warning = new RepeatedWarning("this link has no probability although others do, and is taken as certain");
        foreach (var (from, to) in HasProbabilities ? _withoutProbability : [])
            warning.Add(_firstWithoutProbability!, LinkName(from, to));
        return warning.Warnings;
    }

    private Measurements Stated(int from, int to) =>
        _links.GetValueOrDefault((from, to)) is { IsImplied: false } stated ? stated : default;

    private readonly record struct Measurements(double Sum, int Count, bool IsImplied = false)
    {
        public double Mean => Sum / Count;

        public Measurements With(double probability) => new(Sum + probability, Count + 1);
    }
}
