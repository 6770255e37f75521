using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Coordinator.Mobility;

/// <summary>
/// One leg of a movement. From the start time on, a sensor heads straight for a point and stops there.
/// </summary>
internal readonly record struct Leg(double StartS, double X, double Y, double Speed);

/// <summary>
/// Interpolates one sensor's position along its legs. A leg that begins early cuts the previous one short.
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

    /// <summary>The position at a time, which must not be earlier than that of the last call.</summary>
    public Position At(double seconds)
    {
        while (_hasNext && _legs.Current.StartS <= seconds)
        {
            _from = OnLeg(_legs.Current.StartS);
            _leg = _legs.Current;
            _hasNext = _legs.MoveNext();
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
