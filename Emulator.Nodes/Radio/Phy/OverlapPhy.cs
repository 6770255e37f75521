using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>
/// The PHY of the models with no signal strength. It has no capture effect: any two signals that overlap here destroy
/// each other, even if their senders are hidden from each other.
/// </summary>
internal sealed class OverlapPhy(SensorId self, PhyContext context) : PhyLayer(self, context)
{
    // The copy that is still arriving, and with which another signal would collide.
    private (SensorId Sender, long Counter, SimTime End) _receiving;
    private SimTime _transmittingUntil;
    private SimTime _interferenceUntil;
    private SensorId _lastToEnd;
    private SimTime _carrierUntil;

    public override void BeginReception(
        in Transmission signal,
        LinkState link,
        in ChannelConditions conditions,
        bool isListening
    )
    {
        LossModel loss = LossModel;
        if (!loss.IsOnAir(signal))
        {
            if (!link.IsInterferenceOnly)
                Miss(signal, link, isListening ? CopyOutcome.Lost : CopyOutcome.Asleep, signal.Arrival);
            return;
        }

        SimTime end = signal.Arrival + Context.Config.Airtime(signal.Bytes);
        bool isClear = signal.Arrival >= _interferenceUntil && signal.Arrival >= _transmittingUntil;
        SensorId interferer = signal.Arrival < _transmittingUntil ? Self : _lastToEnd;
        MarkCollided(signal.Arrival, signal.Sender);
        if (end > _interferenceUntil)
        {
            _interferenceUntil = end;
            _lastToEnd = signal.Sender;
        }

        if (link.IsInterferenceOnly)
            return;
        _carrierUntil = SimTime.Max(_carrierUntil, end);
        if (!isListening || loss.IsLost(signal, link, conditions))
        {
            Miss(signal, link, isListening ? CopyOutcome.Lost : CopyOutcome.Asleep, signal.Arrival);
        }
        else if (!isClear)
        {
            Miss(signal, link, CopyOutcome.Collided, signal.Arrival, interferer);
        }
        else
        {
            _receiving = (signal.Sender, signal.Counter, end);
            Accept(signal, level: 0, end, conditions);
        }
    }

    public override void BeginTransmission(SimTime now, SimTime end, in ChannelConditions conditions)
    {
        MarkCollided(now, Self);
        _transmittingUntil = end;
    }

    public override bool IsChannelClear(SimTime now) => _carrierUntil <= now - Ieee802154.CcaDuration;

    public override void Clear(SimTime now)
    {
        base.Clear(now);
        _receiving = default;
    }

    /// <summary>Destroys the copy that is still arriving at that time, if there is one.</summary>
    private void MarkCollided(SimTime now, SensorId interferer)
    {
        if (now >= _receiving.End)
            return;
        Miss(Revoke(_receiving.Sender, _receiving.Counter), link: default, CopyOutcome.Collided, now, interferer);
        _receiving = default;
    }
}
