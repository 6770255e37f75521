using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>
/// The PHY of the models with no signal strength. It has no capture effect: any two signals that overlap here destroy
/// each other, even if their senders are hidden from each other.
/// </summary>
internal sealed class OverlapPhy(SensorId self, PhyContext context) : PhyLayer(self, context)
{
    // The copy that is still arriving, and with which another signal would collide.
    private (SensorId Sender, long Counter, FrameCounter Count, SimTime End) _receiving;
    private SimTime _transmittingUntil;
    private SimTime _interferenceUntil;
    private SimTime _carrierUntil;

    public override void BeginReception(
        in Transmission signal,
        LinkState link,
        in ChannelConditions conditions,
        bool isListening
    )
    {
        LossModel loss = LossModel;
        FrameCounter count = Context.Counters.For(signal);
        if (!loss.IsOnAir(signal))
        {
            if (isListening && !link.IsInterferenceOnly)
                count.Lost++;
            return;
        }

        SimTime end = signal.Arrival + Context.Config.Airtime(signal.Bytes);
        bool isClear = signal.Arrival >= _interferenceUntil && signal.Arrival >= _transmittingUntil;
        MarkCollided(signal.Arrival);
        _interferenceUntil = SimTime.Max(_interferenceUntil, end);
        if (link.IsInterferenceOnly)
            return;
        _carrierUntil = SimTime.Max(_carrierUntil, end);
        if (!isListening)
            return;

        if (loss.IsLost(signal, link, conditions))
        {
            count.Lost++;
        }
        else if (!isClear)
        {
            count.Collided++;
        }
        else
        {
            _receiving = (signal.Sender, signal.Counter, count, end);
            Accept(signal, level: 0, end, conditions);
        }
    }

    public override void BeginTransmission(SimTime now, SimTime end, in ChannelConditions conditions)
    {
        MarkCollided(now);
        _transmittingUntil = end;
    }

    public override bool IsChannelClear(SimTime now) => _carrierUntil <= now - Ieee802154.CcaDuration;

    public override void Clear(SimTime now)
    {
        base.Clear(now);
        _receiving = default;
    }

    /// <summary>Destroys the copy that is still arriving at that time, if there is one.</summary>
    private void MarkCollided(SimTime now)
    {
        if (now >= _receiving.End)
            return;
        Revoke(_receiving.Sender, _receiving.Counter);
        _receiving.Count.Collided++;
        _receiving = default;
    }
}
