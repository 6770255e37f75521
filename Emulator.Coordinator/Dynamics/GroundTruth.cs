using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Dynamics;

/// <summary>
/// Which sensors are alive, can relay and can be reached from the source. No sensor sees this. Reachability is a
/// breadth-first search, which is cached until <see cref="Invalidate"/>.
/// </summary>
internal sealed class GroundTruth(Network network, NetworkDynamics dynamics)
{
    private readonly int?[] _diedAt = new int?[network.Count];
    private readonly bool[] _cannotRelay = new bool[network.Count];
    private readonly HashSet<int> _drained = [];
    private int[]? _partitioned;
    private int[]? _cutOffByFaults;
    private int[]? _layers;
    private int[]? _twoWayLayers;
    private Audience? _audience;

    public int Alive { get; private set; } = network.Participants;

    /// <summary>It rises whenever anything here may have changed.</summary>
    public long Version { get; private set; }

    public SimTime? LastDeath { get; private set; }

    /// <summary>The living sensors that the source cannot reach, only because of empty batteries.</summary>
    public IReadOnlyList<int> Partitioned => _partitioned ??= FindPartitioned();

    /// <summary>The sensors that are up, and out of reach because of a fault or movement.</summary>
    public IEnumerable<int> CutOff =>
        Sensors.Where(sensor => IsUp(sensor) && !CanBeReached(sensor)).Except(Partitioned);

    /// <summary>
    /// The sensors that are up and out of reach, and that the source would reach if there were no fault.
    /// </summary>
    public IReadOnlyList<int> CutOffByFaults => _cutOffByFaults ??= FindCutOffByFaults();

    public Audience Audience =>
        _audience ??= new Audience(
            Sensors.Count(IsUp),
            IsUp(network.Source),
            CanReachAnyone: Sensors.Any(sensor => sensor != network.Source && CanBeReached(sensor)),
            Deployed: network.Participants - dynamics.Faults.Absent.Count()
        );

    private IEnumerable<int> Sensors => Enumerable.Range(0, network.Count);

    /// <summary>How many broadcasts had been injected when the sensor died.</summary>
    public int? DiedAt(int sensor) => _diedAt[sensor];

    /// <summary>Whether the sensor takes part and is neither dead nor crashed.</summary>
    public bool IsUp(int sensor) => IsAlive(sensor) && !dynamics.Faults.IsCrashed(sensor);

    /// <summary>Whether its battery can pay for receiving and forwarding a broadcast.</summary>
    public bool CanRelay(int sensor) => !_cannotRelay[sensor];

    public bool CanBeReached(int sensor)
    {
        if (!IsUp(network.Source))
            return false;
        _layers ??= dynamics.CommunicationLinks.Layers(network.Source, IsUp, CanRelay);
        return _layers[sensor] != LinkTable.NoLayer;
    }

    public bool CanBeReachedTwoWay(int sensor)
    {
        _twoWayLayers ??= dynamics.CommunicationLinks.TwoWay.Layers(network.Source, IsUp, CanRelay);
        return _twoWayLayers[sensor] != LinkTable.NoLayer;
    }

    /// <summary>The hops from any sensor to each other one. This search is not cached.</summary>
    public int[] LayersFrom(int origin) => dynamics.CommunicationLinks.Layers(origin, IsUp, CanRelay);

    /// <summary>
    /// The sensors that can no longer relay, and are the first such on a way from the source to a partitioned sensor.
    /// </summary>
    public IEnumerable<int> PartitionBlockers()
    {
        LinkTable links = dynamics.FaultFreeLinks;
        int[] reached = links.Layers(network.Source, network.TakesPart, CanRelay);

        // Going backwards from the partitioned sensors, the search ends at the edge of what the source reaches.
        LinkTable reversed = links.Reversed();
        HashSet<int> seen = [.. Partitioned];
        var open = new Stack<int>(Partitioned);
        while (open.TryPop(out int sensor))
        {
            foreach (int sender in reversed.Listeners(sensor))
            {
                if (network.TakesPart(sender) && seen.Add(sender) && reached[sender] == LinkTable.NoLayer)
                    open.Push(sender);
            }
        }

        return seen.Where(sensor => reached[sensor] != LinkTable.NoLayer).Order();
    }

    public void MarkCannotRelay(int sensor)
    {
        _cannotRelay[sensor] = true;
        Invalidate();
    }

    /// <summary>Records that it was a <c>drain</c> fault that left a sensor unable to relay.</summary>
    public void MarkDrained(int sensor)
    {
        _drained.Add(sensor);
        Invalidate();
    }

    public void MarkDead(int sensor, int broadcast, SimTime time)
    {
        _diedAt[sensor] = broadcast;
        Alive--;
        LastDeath = time;
        Invalidate();
    }

    /// <summary>Drops the cached searches. It must be called after any change of links or faults.</summary>
    public void Invalidate()
    {
        Version++;
        _partitioned = null;
        _cutOffByFaults = null;
        _layers = null;
        _twoWayLayers = null;
        _audience = null;
    }

    private bool IsAlive(int sensor) => network.TakesPart(sensor) && _diedAt[sensor] is null;

    private int[] FindCutOffByFaults()
    {
        int[] unreachable = [.. Sensors.Where(sensor => IsUp(sensor) && !CanBeReached(sensor))];
        if (unreachable.Length == 0)
            return unreachable;
        int[] withoutFaults = dynamics.FaultFreeLinks.Layers(
            network.Source,
            sensor => IsAlive(sensor) || _drained.Contains(sensor),
            sensor => CanRelay(sensor) || _drained.Contains(sensor)
        );
        return Array.FindAll(unreachable, sensor => withoutFaults[sensor] != LinkTable.NoLayer);
    }

    private int[] FindPartitioned()
    {
        if (LastDeath is null && !_cannotRelay.Contains(true))
            return [];
        LinkTable links = dynamics.FaultFreeLinks;
        int[] layers = links.Layers(network.Source, IsAlive, CanRelay);
        int[] unreachable = [.. Sensors.Where(sensor => IsAlive(sensor) && layers[sensor] == LinkTable.NoLayer)];
        if (unreachable.Length == 0 || !network.IsMobile)
            return unreachable;

        // Sensors move, so leave out those that full batteries would not reach either.
        int[] withFullBatteries = links.Layers(network.Source, network.TakesPart, _ => true);
        return Array.FindAll(unreachable, sensor => withFullBatteries[sensor] != LinkTable.NoLayer);
    }
}

/// <summary>The sensors that a broadcast is meant for, at its injection.</summary>
/// <param name="Up">How many are neither dead nor crashed, the source included.</param>
/// <param name="IsSourceUp">Whether its origin is up, or under <c>collect</c> the source.</param>
/// <param name="CanReachAnyone">Whether any other sensor is within reach.</param>
/// <param name="Deployed">How many take part and have joined, dead or alive.</param>
internal readonly record struct Audience(int Up, bool IsSourceUp, bool CanReachAnyone, int Deployed);
