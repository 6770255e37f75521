using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// The retry timer for a lossless radio. There a missing frame has almost always not been sent yet, so the timer is
/// slow. After the first sign that a fault has lost a frame, it fires as soon as an answer is overdue.
/// </summary>
internal sealed class LosslessRetryTimer(Sensor sensor, JitterQueue queue) : RetryTimer
{
    private const int FirstWaitHops = 200;
    private const int MaxWaitHops = 3200;
    private const int RoundTripHops = 2;
    private const int MaxWaitHopsAfterLoss = 2 * RoundTripHops;
    private const int ExtraDelaysPerLongWait = 16;

    /// <summary>The current wait, or 0 while the timer is idle.</summary>
    private int _waitHops;
    private int _sentAtLastExpiry;

    public bool HasSeenLoss { get; private set; }

    public override int SilentRetries => HasSeenLoss ? 3 : 0;

    private int MinWaitHops => HasSeenLoss ? RoundTripHops : FirstWaitHops;

    public override int MaxUnanswered(in Neighbour neighbour) => 3 + (HasSeenLoss ? queue.Tuning.NackRetries : 0);

    public override void Begin()
    {
        _sentAtLastExpiry = 0;
        ExtraDelay = SimTime.Zero;
        Wait(MinWaitHops);
    }

    public override void Hear(bool showsLoss, bool isNews)
    {
        if (showsLoss && (!HasSeenLoss || _waitHops > MaxWaitHopsAfterLoss))
            Wait(RoundTripHops);
        else if (!showsLoss && _waitHops == 0)
            Wait(MinWaitHops);
        HasSeenLoss |= showsLoss;
    }

    public override bool Expire(int sent, int awaited, bool wasIgnored)
    {
        bool hasProgressed = sent != _sentAtLastExpiry;
        _sentAtLastExpiry = sent;
        if (wasIgnored)
            Wait(RoundTripHops, extraDelays: 0);
        else if (hasProgressed)
            Wait(MinWaitHops);
        else if (awaited > 0)
            Wait(Math.Min(2 * _waitHops, HasSeenLoss ? MaxWaitHopsAfterLoss : MaxWaitHops));
        else
            _waitHops = 0;
        return awaited > 0 && (HasSeenLoss || wasIgnored || !hasProgressed);
    }

    private void Wait(int hops) => Wait(hops, extraDelays: hops < FirstWaitHops ? 1 : ExtraDelaysPerLongWait);

    private void Wait(int hops, int extraDelays)
    {
        _waitHops = hops;
        sensor.SetTimer(TimerIds.Retry, (queue.HopTime * hops) + (ExtraDelay * extraDelays) + new SimTime(1));
    }
}
