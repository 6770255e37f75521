using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Propagation;

namespace Emulator.Coordinator.Faults;

/// <summary>Sensors inside a circle receive nothing. What they send is still received outside it.</summary>
internal sealed class JamFault : Fault
{
    private readonly Position _centre;
    private readonly double _radius;

    public JamFault(FaultEntry entry)
        : base(entry)
    {
        entry.RequirePositions();
        (_centre, _radius) = entry.Settings.Jam is { X: { } x, Y: { } y, Radius: { } radius }
            ? (new Position(x, y), radius)
            : throw entry.Problem("must have x, y and radius.");
    }

    public override bool IsNoise => true;

    public override bool ChangesLinks => true;

    public override int? Affect(int from, int to, int prr, Position[]? positions) =>
        Covers(positions![to]) ? Math.Min(prr, 0) : prr;

    protected override IReadOnlyList<int> SelectSensors(FaultContext context) =>
        [
            .. Enumerable
                .Range(0, context.Positions!.Length)
                .Where(sensor => context.IsUp(sensor) && Covers(context.Positions[sensor])),
        ];

    private bool Covers(Position position) => UnitDisk.Reaches(_centre, position with { Z = 0 }, _radius);
}
