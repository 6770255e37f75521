using System.Globalization;
using System.Text.RegularExpressions;
using Emulator.Coordinator.Mobility;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Movement;

/// <summary>
/// An ns-2 movement file, as <c>setdest</c> and BonnMotion write it. It is Tcl, but it is only ever parsed.
/// </summary>
internal sealed partial class Ns2MovementFile
{
    private readonly string _path;
    private readonly SortedDictionary<int, Node> _nodes = [];

    public Ns2MovementFile(string path, string text)
    {
        _path = path;
        foreach (var (index, whole) in text.Split('\n').Index())
        {
            // The "god" object is a table of distances for ns-2's own use.
            string line = whole.Trim();
            if (line.Length > 0 && line[0] != '#' && !line.Contains("god_", StringComparison.Ordinal))
                Read(line, $"{path}:{index + 1}");
        }

        if (_nodes.Count == 0)
        {
            throw new InputException(
                path,
                "the file moves no node. It must hold ns-2 commands such as `$node_(0) set X_ 1.5`."
            );
        }
    }

    public static bool Matches(string text) => text.Contains("$node_(", StringComparison.Ordinal);

    /// <summary>The nodes at their starting places, with their numbers as ids.</summary>
    public TopologyReading AsTopology() =>
        new(
            new Deployment(
                [.. _nodes.Keys.Select(Id)],
                [
                    .. _nodes.Select(node =>
                        node.Value is { X: { } x, Y: { } y }
                            ? new Position(x, y, node.Value.Z ?? 0)
                            : throw new InputException(node.Value.Where, $"node {node.Key} has no starting X_ and Y_.")
                    ),
                ]
            ),
            "the starting places of an ns-2 movement file",
            []
        );

    /// <summary>
    /// Gives a topology's sensors the file's starting places and legs. Node numbers are taken as ids if every one is an
    /// id, and otherwise as places in the topology, counted from 0.
    /// </summary>
    public (Deployment Deployment, IReadOnlyList<IReadOnlyList<Leg>> Legs) Move(Deployment deployment)
    {
        Position[] positions =
        [
            .. deployment.Positions
                ?? throw new ScenarioException("mobility", "needs positions, and the topology is a list of links."),
        ];
        var legs = new IReadOnlyList<Leg>[positions.Length];
        Array.Fill(legs, []);
        var indexOfId = deployment.Ids.Index().ToDictionary(sensor => sensor.Item, sensor => sensor.Index);
        bool areIds = _nodes.Keys.All(number => indexOfId.ContainsKey(Id(number)));
        foreach (var (number, node) in _nodes)
        {
            int sensor = areIds ? indexOfId[Id(number)] : number;
            if (sensor >= positions.Length)
            {
                throw new InputException(
                    node.Where,
                    $"node {number} is not in the topology, which has {positions.Length:N0} sensors. "
                        + $"Give {_path} as topology.file too, or more sensors."
                );
            }

            positions[sensor] = new Position(
                node.X ?? positions[sensor].X,
                node.Y ?? positions[sensor].Y,
                node.Z ?? positions[sensor].Z
            );
            legs[sensor] = [.. node.Legs.OrderBy(leg => leg.StartS)];
        }

        return (deployment with { Positions = positions }, legs);
    }

    private static string Id(int number) => number.ToString(CultureInfo.InvariantCulture);

    private static double Number(Group group, string where, double least) =>
        double.TryParse(group.ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value >= least
        && value <= TopologySettings.MaxDistance
            ? value
            : throw new InputException(
                where,
                $"{InputException.Quote(group.Value)} is not a number from {least:N0} to "
                    + $"{TopologySettings.MaxDistance:N0}."
            );

    private void Read(string line, string where)
    {
        const double Anywhere = -TopologySettings.MaxDistance;
        if (Start().Match(line) is { Success: true } start)
        {
            Node node = NodeOf(start, where);
            double value = Number(start.Groups["value"], where, Anywhere);
            _ = start.Groups["axis"].Value switch
            {
                "X" => node.X = value,
                "Y" => node.Y = value,
                _ => node.Z = value,
            };
        }
        else if (Destination().Match(line) is { Success: true } move)
        {
            GroupCollection parts = move.Groups;
            NodeOf(move, where)
                .Legs.Add(
                    new Leg(
                        Number(parts["time"], where, 0),
                        Number(parts["x"], where, Anywhere),
                        Number(parts["y"], where, Anywhere),
                        Number(parts["speed"], where, 0)
                    )
                );
        }
        else
        {
            throw new InputException(
                where,
                $"{InputException.Quote(line)} is neither `$node_(N) set X_ V` nor `$ns_ at T \"$node_(N) "
                    + "setdest X Y SPEED\"`."
            );
        }
    }

    private Node NodeOf(Match match, string where)
    {
        int number = int.Parse(match.Groups["node"].ValueSpan, CultureInfo.InvariantCulture);
        if (_nodes.TryAdd(number, new Node(where)))
            SensorIds.Validate(Id(number), _nodes.Count, where);
        return _nodes[number];
    }

    [GeneratedRegex(@"^\$node_\((?<node>[0-9]{1,9})\)\s+set\s+(?<axis>[XYZ])_\s+(?<value>\S+)$")]
    private static partial Regex Start();

    [GeneratedRegex(
        """^\$ns_\s+at\s+(?<time>\S+)\s+"\\?\$node_\((?<node>[0-9]{1,9})\)\s+setdest\s+(?<x>\S+)\s+(?<y>\S+)\s+(?<speed>[^\s"]+)\s*"$"""
    )]
    private static partial Regex Destination();

    /// <param name="Where">The first line that names it.</param>
    private sealed record Node(string Where)
    {
        public double? X { get; set; }

        public double? Y { get; set; }

        public double? Z { get; set; }

        public List<Leg> Legs { get; } = [];
    }
}
