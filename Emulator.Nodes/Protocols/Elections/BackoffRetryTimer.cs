using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Relaying;

namespace Emulator.Nodes.Protocols.Elections;

/// <summary>
/// Exponential backoff, for a lossy radio. A long wait for a distant part of the network costs few NACKs, and news from
/// a neighbour resets the timer, since a frame that is awaited may just have been lost.
/// </summary>
internal sealed class BackoffRetryTimer(Sensor sensor, JitterQueue queue) : RetryTimer
{
    private const double RoundTrip = 2;
    private const double Growth = 1.3;

    /// <summary>In hops, or 0 while the timer is idle.</summary>
    private double _wait;
    private SimTime _due;
    private (int Sent, int Awaited) _atLastExpiry;
    private int _nacks;

    public override int SilentRetries => 2;

    public override bool IsExhausted => _nacks > queue.Tuning.MaxNacks;

    /// <summary>A weak link must carry both the NACK and the answer, so it gets more tries by the square.</summary>
    public override int MaxUnanswered(double pdr) =>
        SilentRetries + (int)(queue.Tuning.NackRetries * Math.Clamp(0.75 / (pdr * pdr), 1, 3));

    public override void Begin()
    {
        Pause = SimTime.Zero;
        _wait = 0;
        _nacks = 0;
        _atLastExpiry = default;
    }

    public override void Hear(bool showsLoss, bool isNews)
    {
        if (!isNews && _wait > 0)
            return;
        bool wasIdle = _wait == 0;
        _wait = RoundTrip;
        if (wasIdle || sensor.Now + Delay < _due)
            Set(Delay);
    }

    public override bool Expire(int sent, int awaited, bool wasIgnored)
    {
        bool hasProgressed = (sent, awaited) != _atLastExpiry;
        _atLastExpiry = (sent, awaited);
        if (wasIgnored)
        {
            Set(queue.Hop * (long)RoundTrip);
        }
        else
        {
            _wait = hasProgressed ? RoundTrip : Math.Min(_wait * Growth, queue.Tuning.ElectionTimeout / 16);
            Set(Delay);
        }

        bool asks = awaited > 0 && (wasIgnored || !hasProgressed);
        _nacks += asks ? 1 : 0;
        return asks;
    }

    private SimTime Delay => new SimTime((long)(queue.Hop.Microseconds * _wait)) + Pause;

    private void Set(SimTime delay)
    {
        _due = sensor.Now + delay;
        sensor.SetTimer(TimerIds.Retry, delay + new SimTime(1));
    }
}
