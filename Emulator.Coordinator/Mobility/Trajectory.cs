using Emulator.Coordinator.Topologies.Deployments;

namespace Emulator.Coordinator.Mobility;

/// <summary>
/// Follows one sensor along its legs. A leg that begins before the last has ended takes over from it.
/// </summary>
internal sealed class Trajectory
{
    private readonly IEnumerable<Leg> _allLegs;
    private readonly decimal? _periodS;
    private IEnumerator<Leg> _legs;
    private Position _from;
    private Leg _leg;
    private bool _hasNext;
    private decimal _periodStartS;

    /// <param name="start">The position at time 0.</param>
    /// <param name="legs">In order of time.</param>
    /// <param name="periodS">If given, the legs are jumps within that time, and start again after it.</param>
    public Trajectory(Position start, IEnumerable<Leg> legs, decimal? periodS = null)
    {
        _from = start;
        _allLegs = legs;
        _periodS = periodS;
        _legs = legs.GetEnumerator();
        _hasNext = _legs.MoveNext();
    }

    /// <summary>Whether the sensor stays where <see cref="At"/> has put it for this time.</summary>
    public bool HasEnded(double seconds) => !_hasNext && _leg.At(seconds, _from) == _leg.At(1e30, _from);

    /// <summary>Times must not go back.</summary>
    public Position At(double seconds)
    {
        if (_periodS is not { } period)
            return Follow(seconds);

        // Decimals, because in binary 0.3 s is less than three periods of 0.1 s.
        decimal intoPeriod = (decimal)seconds % period;
        if ((decimal)seconds - intoPeriod > _periodStartS)
        {
            _periodStartS = (decimal)seconds - intoPeriod;
            Follow(double.MaxValue);
            _legs = _allLegs.GetEnumerator();
            _hasNext = _legs.MoveNext();
        }

        return Follow((double)intoPeriod);
    }

    private Position Follow(double seconds)
    {
        for (; _hasNext && _legs.Current.StartS <= seconds; _hasNext = _legs.MoveNext())
        {
            _from = _leg.At(_legs.Current.StartS, _from);
            _leg = _legs.Current;
        }

        return _leg.At(seconds, _from);
    }
}
