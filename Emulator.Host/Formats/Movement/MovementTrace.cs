using System.Globalization;
using Emulator.Coordinator.Mobility;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Movement;

/// <summary>What a movement file says, in any format: where each numbered node starts, and its legs.</summary>
/// <param name="path">The file, for messages.</param>
/// <param name="format">The file's format, which decides what a node's number means.</param>
internal sealed class MovementTrace(string path, MovementFormat format)
{
    private readonly SortedDictionary<int, TracedNode> _nodes = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The time after which the movement starts again, or null if it happens once.</summary>
    public decimal? PeriodS { get; set; }

    public bool IsEmpty => _nodes.Count == 0;

    /// <summary>The node with that number, which is added when the file first names it.</summary>
    public TracedNode Node(int number, string where)
    {
        if (_nodes.TryGetValue(number, out TracedNode? node))
            return node;
        SensorIds.Validate(Id(number), _nodes.Count + 1, where);
        return _nodes[number] = new TracedNode(where);
    }

    /// <summary>The nodes at their starting positions, with their numbers as ids.</summary>
    public TopologyReading ToTopology()
    {
        foreach (var (number, node) in _nodes.Where(entry => !entry.Value.HasStart))
        {
            string missing = format == MovementFormat.Ns2 ? "starting X_ and Y_" : "position at time 0";
            throw new InputException(node.Where, $"node {number} has no {missing}.");
        }

        var deployment = new Deployment(
            [.. _nodes.Keys.Select(Id)],
            [.. _nodes.Values.Select(node => node.Start(default))]
        );
        string description = format switch
        {
            MovementFormat.Ns2 => "an ns-2 movement file",
            MovementFormat.Bonnmotion => "a BonnMotion movement file",
            _ => "a file of Cooja's Mobility plugin",
        };
        bool moves = _nodes.Values.Any(node => node.Moves);
        return new TopologyReading(deployment, description, Warnings)
        {
            Movement = moves ? new MovementReference(path, format, path) : null,
        };
    }

    /// <summary>Gives a topology's sensors the file's starting positions, and returns each sensor's legs.</summary>
    /// <param name="deployment">The topology.</param>
    /// <param name="isOwn">Whether it was made from this very file.</param>
    public (Deployment Deployment, IReadOnlyList<IReadOnlyList<Leg>> Legs) ApplyTo(Deployment deployment, bool isOwn)
    {
        if (deployment.Positions is null)
            throw new ScenarioException("mobility", "needs positions, and the topology is a list of links.");
        Position[] positions = [.. deployment.Positions];
        var legs = new IReadOnlyList<Leg>[positions.Length];
        Array.Fill(legs, []);
        Func<int, int> sensorOf = Numbering(deployment.Ids, isOwn);
        var skipped = new RepeatedWarning(
            $"this mote is skipped, as in Cooja, because the {positions.Length:N0} motes are counted from 0"
        );
        foreach (var (number, node) in _nodes)
        {
            int sensor = sensorOf(number);
            if (sensor < positions.Length)
            {
                positions[sensor] = node.Start(positions[sensor]);
                legs[sensor] = node.Legs;
            }
            else if (format == MovementFormat.Cooja)
            {
                skipped.Add(node.Where);
            }
            else
            {
                throw new InputException(
                    node.Where,
                    $"node {number} is not in the topology, which has {positions.Length:N0} sensors. "
                        + $"Give {path} as topology.file too, or more sensors."
                );
            }
        }

        Warnings.AddRange(skipped.Warnings);
        return (deployment with { Positions = positions }, legs);
    }

    private static string Id(int number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// Maps a node's number to a sensor's index. ns-2's numbers are ids if every one of them is an id, and otherwise
    /// indices. Cooja and BonnMotion count from 0 whatever the ids are, unless the file itself made the sensors.
    /// </summary>
    private Func<int, int> Numbering(string[] ids, bool isOwn)
    {
        Dictionary<string, int> indexOfId = ids.Index().ToDictionary(sensor => sensor.Item, sensor => sensor.Index);
        bool areIds =
            isOwn || (format == MovementFormat.Ns2 && _nodes.Keys.All(number => indexOfId.ContainsKey(Id(number))));
        return areIds ? number => indexOfId[Id(number)] : number => number;
    }
}
