using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Coordinator.Faults;

/// <summary>No frame crosses a line. A sensor on the line is on its higher side.</summary>
internal sealed class SplitFault : Fault
{
    private readonly Func<Position, bool> _isBelow;

    public SplitFault(FaultEntry entry)
        : base(entry)
    {
        entry.RequirePositions();
        _isBelow = entry.Settings.Split switch
        {
            { X: { } x, Y: null } => position => position.X < x,
            { X: null, Y: { } y } => position => position.Y < y,
            _ => throw entry.Problem("must have either x or y."),
        };
    }

    public override bool ChangesLinks => true;

    public override int? Affect(int from, int to, int prr, Position[]? positions) =>
        _isBelow(positions![from]) == _isBelow(positions[to]) ? prr : null;
}
