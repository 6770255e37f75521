using Emulator.Coordinator.Mobility;
using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Host.Formats.Movement;

/// <summary>One node of a movement file.</summary>
/// <param name="where">The first line that names it.</param>
internal sealed class TracedNode(string where)
{
    private readonly List<Leg> _legs = [];
    private double? _x;
    private double? _y;
    private double? _z;

    public string Where => where;

    /// <summary>In order of time, and within one time in the file's order.</summary>
    public IReadOnlyList<Leg> Legs => [.. _legs.OrderBy(leg => leg.StartS)];

    public bool HasStart => _x is not null && _y is not null;

    public bool Moves => _legs.Exists(leg => leg.IsJump ? leg.StartS > 0 : leg.Speed > 0);

    /// <summary>Sets those coordinates of the starting position that are not null.</summary>
    public void Place(double? x, double? y, double? z)
    {
        _x = x ?? _x;
        _y = y ?? _y;
        _z = z ?? _z;
    }

    public void Add(Leg leg)
    {
        _legs.Add(leg);
        if (leg is { IsJump: true, StartS: 0 })
            Place(leg.X, leg.Y, leg.Z);
    }

    /// <summary>The position at time 0. Coordinates that the file leaves out come from the topology.</summary>
    public Position Start(Position inTopology) =>
        new Trajectory(new Position(_x ?? inTopology.X, _y ?? inTopology.Y, _z ?? inTopology.Z), Legs).At(0);
}
