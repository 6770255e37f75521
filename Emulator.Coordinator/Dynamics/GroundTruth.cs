using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Dynamics;

/// <summary>
/// Who is alive, able and within the source's reach. Reach is worked out only when asked for, and again only after
/// <see cref="Invalidate"/> or a change in a battery.
/// </summary>
internal sealed class GroundTruth(Network network, NetworkDynamics dynamics)
{
    private readonly int?[] _diedAt = new int?[network.Count];
    private readonly bool[] _cannotRelay = new bool[network.Count];
    private int[]? _partitioned;
    private int[]? _reach;
    private int[]? _twoWayReach;
    private Audience? _audience;

    public int Alive { get; private set; } = network.Reachable;

    public SimTime? LastDeath { get; private set; }

    /// <summary>
    /// Counted by batteries alone: a crash is not a death, and no fault or movement makes a partition.
    /// </summary>
    public Population Population => new(network.Reachable, Alive, Alive - Partitioned.Count);

    /// <summary>
    /// Living sensors that the source could reach if no battery were spent, and cannot because some are.
    /// </summary>
    public IReadOnlyList<int> Partitioned => _partitioned ??= FindPartitioned();

    public Audience Audience =>
        _audience ??= new Audience(
            Sensors.Count(IsUp),
            IsUp(network.Source),
            Sensors.Any(sensor => sensor != network.Source && CanBeReached(sensor))
        );

    /// <summary>Sensors that are up, and out of reach because of a fault or movement.</summary>
    public IEnumerable<int> CutOff =>
        Sensors.Where(sensor => IsUp(sensor) && !CanBeReached(sensor)).Except(Partitioned);

    private IEnumerable<int> Sensors => Enumerable.Range(0, network.Count);

    /// <summary>How many broadcasts had been injected when the sensor died.</summary>
    public int? DiedAt(int sensor) => _diedAt[sensor];

    public bool IsUp(int sensor) => IsAlive(sensor) && !dynamics.Faults.IsCrashed(sensor);

    public bool CanRelay(int sensor) => !_cannotRelay[sensor];

    public bool CanBeReachedTwoWay(int sensor) =>
        (_twoWayReach ??= dynamics.CommunicationLinks.TwoWay.Layers(network.Source, IsUp, CanRelay))[sensor]
        != LinkTable.NoLayer;

    public void MarkCannotRelay(int sensor)
    {
        _cannotRelay[sensor] = true;
        Invalidate();
    }

    public void MarkDead(int sensor, int broadcast, SimTime time)
    {
        _diedAt[sensor] = broadcast;
        Alive = Alive - 1;
        LastDeath = time;
        Invalidate();
    }

    /// <summary>The world has changed.</summary>
    public void Invalidate()
    {
        _partitioned = null;
        _reach = null;
        _twoWayReach = null;
        _audience = null;
    }

    private bool IsAlive(int sensor) => network.IsReachable(sensor) && _diedAt[sensor] is null;

    public bool CanBeReached(int sensor) =>
        IsUp(network.Source)
        && (_reach ??= dynamics.CommunicationLinks.Layers(network.Source, IsUp, CanRelay))[sensor] != LinkTable.NoLayer;

    private int[] FindPartitioned()
    {
        int[] now = dynamics.FaultFreeLinks.Layers(network.Source, IsAlive, CanRelay);
        int[] cutOff = [.. Sensors.Where(sensor => IsAlive(sensor) && now[sensor] == LinkTable.NoLayer)];
        if (cutOff.Length == 0 || dynamics.FaultFreeLinks == network.Links)
            return cutOff;
        int[] withFullBatteries = dynamics.FaultFreeLinks.Layers(network.Source, network.IsReachable, _ => true);
        return Array.FindAll(cutOff, sensor => withFullBatteries[sensor] != LinkTable.NoLayer);
    }
}

/// <summary>Whom a broadcast is for, at its injection.</summary>
/// <param name="Up">The sensors that are neither dead nor crashed, the source included.</param>
/// <param name="IsSourceUp">Whether it can start at all.</param>
/// <param name="CanReachAnyone">Whether any of the others is within reach.</param>
internal readonly record struct Audience(int Up, bool IsSourceUp, bool CanReachAnyone);
