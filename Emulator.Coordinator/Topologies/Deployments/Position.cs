namespace Emulator.Coordinator.Topologies.Deployments;

/// <summary>A point in space, in metres.</summary>
internal readonly record struct Position(double X, double Y, double Z = 0)
{
    public double SquaredDistanceTo(in Position other)
    {
        double dx = X - other.X;
        double dy = Y - other.Y;
        double dz = Z - other.Z;
        return (dx * dx) + (dy * dy) + (dz * dz);
    }
}
