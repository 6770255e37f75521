using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Coordinator.Mobility;

/// <summary>From that second on, a sensor heads straight for a place and stops there.</summary>
internal readonly record struct Leg(double StartS, double X, double Y, double Speed);

/// <summary>
/// Follows one sensor along its legs. A leg that begins before the last has ended takes over from it.
/// </summary>
internal sealed class Trajectory
{
    private readonly IEnumerator<Leg> _legs;
    private Position _from;
    private Leg _leg;
    private bool _hasNext;

    public Trajectory(Position start, IEnumerable<Leg> legs)
    {
        _from = start;
        _leg = new Leg(0, start.X, start.Y, 0);
        _legs = legs.GetEnumerator();
        _hasNext = _legs.MoveNext();
    }

    /// <summary>Times must not go back.</summary>
    public Position At(double seconds)
    {
        for (; _hasNext && _legs.Current.StartS <= seconds; _hasNext = _legs.MoveNext())
        {
            _from = OnLeg(_legs.Current.StartS);
            _leg = _legs.Current;
        }
        return OnLeg(seconds);
    }

    private Position OnLeg(double seconds)
    {
        Position goal = _from with { X = _leg.X, Y = _leg.Y };
        double length = Math.Sqrt(_from.SquaredDistanceTo(goal));
        double share = length == 0 ? 1 : _leg.Speed * (seconds - _leg.StartS) / length;
        return share >= 1
            ? goal
            : _from with
            {
                X = _from.X + ((goal.X - _from.X) * share),
                Y = _from.Y + ((goal.Y - _from.Y) * share),
            };
    }
}
