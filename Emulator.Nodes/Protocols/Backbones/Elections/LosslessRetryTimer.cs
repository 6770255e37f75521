using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// On a lossless radio a wait is almost always just a wait, so this timer is slow. After the first sign that a fault
/// has lost a frame, it fires as soon as an answer is overdue. All times are in hops.
/// </summary>
internal sealed class LosslessRetryTimer(Sensor sensor, JitterQueue queue) : RetryTimer
{
    private const int FirstWait = 200;
    private const int MaxWait = 3200;
    private const int PausesPerWait = 16;
    private const int RoundTrip = 2;
    private const int MaxWaitAfterLoss = 2 * RoundTrip;

    private int _hops;
    private int _sentAtLastExpiry;

    public bool HasSeenLoss { get; private set; }

    public override int SilentRetries => HasSeenLoss ? 3 : 0;

    private int ShortestWait => HasSeenLoss ? RoundTrip : FirstWait;

    public override int MaxUnanswered(in Neighbour neighbour) => 3 + (HasSeenLoss ? queue.Tuning.NackRetries : 0);

    public override void Begin()
    {
        _sentAtLastExpiry = 0;
        ExtraDelay = SimTime.Zero;
        Wait(ShortestWait);
    }

    public override void Hear(bool showsLoss, bool isNews)
    {
        if (showsLoss && (!HasSeenLoss || _hops > MaxWaitAfterLoss))
            Wait(RoundTrip);
        else if (!showsLoss && _hops == 0)
            Wait(ShortestWait);
        HasSeenLoss |= showsLoss;
    }

    public override bool Expire(int sent, int awaited, bool wasIgnored)
    {
        bool hasProgressed = sent != _sentAtLastExpiry;
        _sentAtLastExpiry = sent;
        if (wasIgnored)
            Wait(RoundTrip, isUrgent: true);
        else if (hasProgressed)
            Wait(ShortestWait);
        else if (awaited > 0)
            Wait(Math.Min(2 * _hops, HasSeenLoss ? MaxWaitAfterLoss : MaxWait));
        else
            _hops = 0; // Idle until another frame comes.
        return awaited > 0 && (HasSeenLoss || wasIgnored || !hasProgressed);
    }

    private void Wait(int hops, bool isUrgent = false)
    {
        _hops = hops;
        int pauses =
            isUrgent ? 0
            : hops < FirstWait ? 1
            : PausesPerWait;
        sensor.SetTimer(TimerIds.Retry, (queue.HopTime * hops) + (ExtraDelay * pauses) + new SimTime(1));
    }
}
