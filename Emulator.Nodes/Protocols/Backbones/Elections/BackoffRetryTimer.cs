using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// Exponential backoff, for a lossy radio. A long wait for a distant part of the network costs few NACKs, and news from
/// a neighbour resets the timer, since a frame that is awaited may just have been lost.
/// </summary>
internal sealed class BackoffRetryTimer(Sensor sensor, JitterQueue queue) : RetryTimer
{
    private const double RoundTrip = 2;
    private const double LongWait = 12;
    private const int FewNeighbours = 2;
    private const double Growth = 1.5;

    /// <summary>In hops, or 0 while the timer is idle.</summary>
    private double _wait;
    private SimTime _due;
    private (int Sent, int Awaited) _atLastExpiry;
    private int _nacks;
    private int _ignored;

    /// <summary>
    /// After a long wait for a few neighbours, a lost NACK would cost a longer one, so it needs a reply.
    /// </summary>
    public override int SilentRetries => _wait >= LongWait && _atLastExpiry.Awaited <= FewNeighbours ? 0 : 2;

    public override bool IsExhausted => _nacks > queue.NackBudget;

    /// <summary>
    /// Everyone waits behind a link that is not yet agreed, and the other end seldom wants it. But one that has sent a
    /// NACK over it does, and may have no other parent.
    /// </summary>
    public override int MaxUnanswered(in Neighbour neighbour) =>
        SilentRetries
        + (
            neighbour.TakesPart ? queue.Tuning.NackRetries
            : neighbour.Has(NeighbourFlags.HearsMe) ? queue.Tuning.NackRetries * 2
            : (queue.Tuning.NackRetries + 1) / 2
        );

    public override void Begin()
    {
        sensor.CancelTimer(TimerIds.Retry);
        ExtraDelay = SimTime.Zero;
        _wait = 0;
        _nacks = 0;
        _ignored = 0;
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
            // Ever more slowly, so that the tries outlast a burst of congestion and do not add to it.
            Set(new SimTime(queue.HopTime.Microseconds * (6 + Math.Min(_ignored++, queue.Tuning.NackRetries)) / 4));
        }
        else
        {
            _ignored = 0;
            _wait = hasProgressed ? RoundTrip : Math.Min(_wait * Growth, queue.Tuning.ElectionTimeout / 16);
            Set(Delay);
        }

        bool asks = awaited > 0 && (wasIgnored || !hasProgressed);
        _nacks += asks ? 1 : 0;
        return asks;
    }

    private SimTime Delay => new SimTime((long)(queue.HopTime.Microseconds * _wait)) + ExtraDelay;

    private void Set(SimTime delay)
    {
        _due = sensor.Now + delay;
        sensor.SetTimer(TimerIds.Retry, delay + new SimTime(1));
    }
}
