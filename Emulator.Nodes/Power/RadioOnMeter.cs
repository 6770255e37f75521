using Emulator.Nodes.Api;

namespace Emulator.Nodes.Power;

/// <summary>Sums the time for which a radio is on. It changes only when the radio does, and needs no tick.</summary>
internal struct RadioOnMeter
{
    private SimTime _since;
    private SimTime _uptime;
    private double _microseconds;
    private bool _isUp;

    /// <summary>The share of idle time for which the radio is on now.</summary>
    public double Share { get; private set; }

    /// <summary>A share of null means that the sensor has stopped.</summary>
    public void SetShare(SimTime now, double? share)
    {
        _uptime = Uptime(now);
        _microseconds += Share * (now - _since).Microseconds;
        _since = now;
        _isUp = share is not null;
        Share = share ?? 0;
    }

    /// <summary>Counts a time for which the radio was on throughout.</summary>
    public void AddActivity(SimTime duration) => _microseconds += (1 - Share) * duration.Microseconds;

    public readonly SimTime Uptime(SimTime now) => _isUp ? _uptime + (now - _since) : _uptime;

    /// <summary>Under the ideal MAC frames overlap freely, so the sum is capped at the uptime.</summary>
    public readonly SimTime Read(SimTime now) =>
        SimTime.Min(Uptime(now), new SimTime((long)Math.Round(_microseconds + (Share * (now - _since).Microseconds))));
}
