using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Coordinator.Mobility;

/// <summary>
/// From the second <paramref name="StartS"/> on, a sensor heads straight for a position and stops there. It keeps any
/// coordinate that is null.
/// </summary>
internal readonly record struct Leg(double StartS, double? X, double? Y, double Speed, double? Z = null)
{
    public bool IsJump => double.IsPositiveInfinity(Speed);

    /// <summary>A leg that takes no time.</summary>
    public static Leg Jump(double seconds, double? x, double? y, double? z = null) =>
        new(seconds, x, y, double.PositiveInfinity, z);

    /// <summary>Where a sensor that began this leg at <paramref name="from"/> is at that time.</summary>
    public Position At(double seconds, Position from)
    {
        var goal = new Position(X ?? from.X, Y ?? from.Y, Z ?? from.Z);
        double length = Math.Sqrt(from.SquaredDistanceTo(goal));
        double share = length == 0 || IsJump ? 1 : Speed * (seconds - StartS) / length;
        if (share >= 1)
            return goal;
        return new Position(
            from.X + ((goal.X - from.X) * share),
            from.Y + ((goal.Y - from.Y) * share),
            from.Z + ((goal.Z - from.Z) * share)
        );
    }
}
