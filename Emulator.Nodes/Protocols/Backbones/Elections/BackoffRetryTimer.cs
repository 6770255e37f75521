using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// Exponential backoff, for a lossy radio. A long wait for a distant part of the network costs few NACKs. News from a
/// neighbour resets the timer, since a frame that is awaited may just have been lost.
/// </summary>
internal sealed class BackoffRetryTimer(Sensor sensor, JitterQueue queue) : RetryTimer
{
    private const double RoundTripHops = 2;
    private const double LongWaitHops = 12;
    private const int FewNeighbours = 2;
    private const double BackoffFactor = 1.5;

    /// <summary>The current wait, or 0 while the timer is idle.</summary>
    private double _waitHops;
    private SimTime _due;
    private (int Sent, int Awaited) _atLastExpiry;
    private int _nacksSent;
    private int _timesIgnored;

    /// <summary>
    /// After a long wait for few neighbours, a lost NACK would cost a longer one, so it needs a reply.
    /// </summary>
    public override int SilentRetries => _waitHops >= LongWaitHops && _atLastExpiry.Awaited <= FewNeighbours ? 0 : 2;

    public override bool IsExhausted => _nacksSent > queue.NackBudget;

    private SimTime Delay => new SimTime((long)(queue.HopTime.Microseconds * _waitHops)) + ExtraDelay;

    public override int MaxUnanswered(in Neighbour neighbour)
    {
        int retries = queue.Tuning.NackRetries;
        if (neighbour.TakesPart)
            return SilentRetries + retries;

        // The link is not yet agreed. A neighbour that has sent a NACK over it wants it, and may have no other parent.
        if (neighbour.Has(NeighbourFlags.HearsMe))
            return SilentRetries + (retries * 2);

        // Otherwise the other end seldom wants the link, and the whole election waits for it.
        return SilentRetries + ((retries + 1) / 2);
    }

    public override void Begin()
    {
        sensor.CancelTimer(TimerIds.Retry);
        ExtraDelay = SimTime.Zero;
        _waitHops = 0;
        _nacksSent = 0;
        _timesIgnored = 0;
        _atLastExpiry = default;
    }

    public override void Hear(bool showsLoss, bool isNews)
    {
        if (!isNews && _waitHops > 0)
            return;
        bool wasIdle = _waitHops == 0;
        _waitHops = RoundTripHops;
        if (wasIdle || sensor.Now + Delay < _due)
            SetTimer(Delay);
    }

    public override bool Expire(int sent, int awaited, bool wasIgnored)
    {
        bool hasProgressed = (sent, awaited) != _atLastExpiry;
        _atLastExpiry = (sent, awaited);
        if (wasIgnored)
        {
            // Linear backoff, so that the retries outlast a burst of congestion and do not add to it.
            int quarterHops = 6 + Math.Min(_timesIgnored, queue.Tuning.NackRetries);
            _timesIgnored++;
            SetTimer(new SimTime(queue.HopTime.Microseconds * quarterHops / 4));
        }
        else
        {
            int maxWaitHops = queue.Tuning.ElectionTimeout / 16;
            _timesIgnored = 0;
            _waitHops = hasProgressed ? RoundTripHops : Math.Min(_waitHops * BackoffFactor, maxWaitHops);
            SetTimer(Delay);
        }

        bool sendsNack = awaited > 0 && (wasIgnored || !hasProgressed);
        if (sendsNack)
            _nacksSent++;
        return sendsNack;
    }

    private void SetTimer(SimTime delay)
    {
        _due = sensor.Now + delay;
        sensor.SetTimer(TimerIds.Retry, delay + new SimTime(1));
    }
}
