using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>
/// One sensor's physical layer, where a copy of a frame is lost, collides or is received. The radio is half duplex and
/// has no capture effect: any two signals that overlap here destroy each other, even if their senders are hidden from
/// each other.
/// </summary>
internal sealed class PhyLayer(SensorId self, PhyConfig config, RadioRng rng, FrameCounters counters)
{
    private readonly LossModel _lossModel = new(self, config, rng);
    private ReceiveQueue _received = new();

    // The copy that is still arriving, and with which another signal would collide.
    private (SensorId Sender, long Counter, int Broadcast, SimTime End) _receiving;
    private SimTime _transmittingUntil;
    private SimTime _interferenceUntil;

    /// <summary>The end of the last signal to have reached this sensor, for carrier sense.</summary>
    public SimTime ChannelBusyUntil { get; private set; }

    /// <summary>When the next received copy goes to the protocol.</summary>
    public SimTime NextDue => _received.NextDue;

    /// <summary>Handles the first bit of a signal. Even one that cannot be received occupies the channel.</summary>
    /// <param name="signal">The frame on the air.</param>
    /// <param name="prr">The packet reception ratio of its link, or below 0 if it only interferes.</param>
    /// <param name="conditions">The impairments that apply to every link.</param>
    /// <param name="isListening">Whether the sensor and its radio are on.</param>
    public void BeginReception(in Transmission signal, double prr, in ChannelConditions conditions, bool isListening)
    {
        if (!_lossModel.IsOnAir(signal))
        {
            if (isListening && prr >= 0)
                counters.For(signal.Broadcast).Lost++;
            return;
        }

        SimTime end = signal.Arrival + config.Airtime(signal.Bytes);
        bool isClear = signal.Arrival >= _interferenceUntil && signal.Arrival >= _transmittingUntil;
        MarkCollided(signal.Arrival);
        _interferenceUntil = SimTime.Max(_interferenceUntil, end);
        if (prr < 0)
            return;
        ChannelBusyUntil = SimTime.Max(ChannelBusyUntil, end);
        if (!isListening)
            return;

        if (_lossModel.IsLost(signal, prr, conditions))
            counters.For(signal.Broadcast).Lost++;
        else if (!isClear)
            counters.For(signal.Broadcast).Collided++;
        else
            Accept(signal, end, conditions);
    }

    /// <summary>Turns the radio to sending, during which it receives nothing.</summary>
    public void BeginTransmission(SimTime now, int bytes)
    {
        if (!config.UsesAirtime)
            return;
        MarkCollided(now);
        _transmittingUntil = now + Ieee802154.TransmitDuration(bytes);
    }

    public Transmission TakeNext() => _received.TakeNext();

    /// <summary>Discards all that is being received, because the radio goes off.</summary>
    public void Clear()
    {
        _received.Clear();
        _receiving = default;
    }

    private void Accept(in Transmission signal, SimTime end, in ChannelConditions conditions)
    {
        _receiving = (signal.Sender, signal.Counter, signal.Broadcast, end);
        SimTime due = end + conditions.Delay + _lossModel.Jitter(signal, isDuplicate: false);
        _received.Add(signal, due);
        if (_lossModel.IsDuplicated(signal, conditions))
            _received.Add(signal, due + config.DuplicateDelay + _lossModel.Jitter(signal, isDuplicate: true));
    }

    /// <summary>Destroys the copy that is still arriving at that time, if there is one.</summary>
    private void MarkCollided(SimTime now)
    {
        if (now >= _receiving.End)
            return;
        _received.Remove(_receiving.Sender, _receiving.Counter);
        counters.For(_receiving.Broadcast).Collided++;
        _receiving = default;
    }
}
