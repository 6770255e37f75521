using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Macs;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;
using Emulator.Nodes.Radio.Tracing;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// One sensor's radio stack: it passes frames from the protocol through the MAC to the medium, and acknowledges and
/// retries unicasts. It is a struct, so that it lies inside its sensor in memory.
/// </summary>
internal struct SensorRadio(RegionState region, SensorId id, int slot, int noiseLevel)
{
    private readonly MacLayer _mac = region.Config.Radio.MacModel.CreateLayer(id, region.PhyConfig, region.Rng);

    // These are made on first use, so that a protocol that only broadcasts pays nothing for them.
    private SendTracker? _sends;
    private RepeatFilter? _repeats;
    private OutgoingTrain? _train;
    private MuteFilter? _mute;

    private SimTime _transmittingUntil;

    /// <summary>Null on a perfect radio, where every copy goes straight to the protocol.</summary>
    public PhyLayer? Phy { get; } = region.Config.Radio.IsPerfect ? null : region.Phy.CreateLayer(id, slot, noiseLevel);

    public bool IsOn { get; private set; } = true;

    /// <summary>Whether the radio is on, and the protocol has never called <see cref="Sensor.Send"/>.</summary>
    public readonly bool IsOnAndUntracked => IsOn && _sends is null;

    public readonly int SendCount => _sends?.Count ?? 0;

    /// <summary>When <see cref="RunMac"/> must next be called.</summary>
    public readonly SimTime MacDue =>
        SimTime.Min(_mac.NextDue, SimTime.Min(_train?.End ?? SimTime.Never, _sends?.AckDeadline ?? SimTime.Never));

    /// <summary>When <see cref="TakeResult"/> next has an outcome for the protocol.</summary>
    public readonly SimTime ResultDue => _sends?.ResultDue ?? SimTime.Never;

    /// <summary>The next event above the PHY.</summary>
    public readonly SimTime NextDue
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            _sends is null && _train is null
                ? (Phy is null ? SimTime.Never : _mac.NextDue)
                : SimTime.Min(MacDue, ResultDue);
    }

    /// <summary>A radio that is switched off still listens for the ACK that it awaits.</summary>
    public readonly bool IsListeningFor(in MacHeader header) =>
        IsOn || (header.IsAckFor(id) && _sends is { AwaitsAck: true });

    public void Transmit(in OutgoingFrame frame, ref SensorAccount account) =>
        Apply(_mac.Accept(frame, account.Now), frame, SendOutcome.QueueFull, ref account);

    public SendId Send(in OutgoingFrame frame, SensorId? to, int attenuation, ref SensorAccount account)
    {
        int sequence = (_sends ??= new SendTracker()).NextSequence();
        MacFrameType type = to is null ? MacFrameType.Broadcast : MacFrameType.Unicast;
        Transmit(frame with { Header = new MacHeader(type, to ?? default, sequence, attenuation) }, ref account);
        return new SendId(sequence);
    }

    public readonly bool Withdraw(SendId send, SimTime now) => send.Number > 0 && _mac.Withdraw(send.Number, now);

    public readonly SendResult TakeResult() => _sends!.TakeResult();

    public void RunMac(ref SensorAccount account)
    {
        SimTime now = account.Now;
        if (_train?.End == now)
        {
            EndTrain(ref account);
        }
        else if (_sends?.AckDeadline == now)
        {
            OutgoingFrame frame = _sends.TakeTimedOut();
            if (frame.Transmissions <= Ieee802154.MaxRetries)
                Transmit(frame, ref account);
            else
                _sends.Complete(frame, SendOutcome.NoAck, now);
        }
        else
        {
            (MacAction action, OutgoingFrame frame) = _mac.OnDue(now, Phy!.IsChannelClear(now));
            Apply(action, frame, SendOutcome.ChannelBusy, ref account);
        }
    }

    /// <summary>Does the MAC's part with a unicast or an ACK, and returns whether the protocol gets it.</summary>
    public bool ReceiveAddressed(in Transmission copy, ref SensorAccount account)
    {
        MacHeader header = copy.Header;
        if (header.Type == MacFrameType.Ack)
        {
            if (header.Destination == id && _sends?.TakeAcknowledged(header.Sequence) is { } frame)
                OnAcknowledged(frame, ref account);
            return false;
        }

        // An ACK skips the queue and carrier sense. Only a copy that was delayed can find the radio sending.
        if (header.Destination == id && account.Now >= _transmittingUntil)
        {
            OutgoingFrame ack = MacAck.For(copy.Sender, header.Sequence);
            if (TryPutOnAir(ack, ref account))
                _mac.Defer(account.Now + region.PhyConfig.BusyTime(ack));
        }

        return (_repeats ??= new RepeatFilter()).IsNew(copy.Sender, header.Sequence, account.Now, region.MaxRetrySpan);
    }

    public void Mute(long partsPerBillion) =>
        (_mute ??= new MuteFilter(region.Config.Seed, id)).PartsPerBillion = partsPerBillion;

    public void Switch(bool isOn, ref SensorAccount account)
    {
        IsOn = isOn;
        if (!isOn)
            ClearPhy(ref account);
    }

    /// <summary>Discards all frames on their way in or out, because the sensor has stopped.</summary>
    public void Reset(ref SensorAccount account)
    {
        ClearPhy(ref account);
        if (_train is not null)
        {
            EndTrain(ref account);
            _mac.Release(_transmittingUntil);
        }

        _sends?.Clear();
        _repeats = null;
        foreach (OutgoingFrame frame in _mac.Clear())
            account.CountDropped(frame, DropReason.Stopped);
    }

    private readonly void ClearPhy(ref SensorAccount account)
    {
        if (Phy is null)
            return;
        Phy.Clear(account.Now);
        account.PayForListening(Phy.TakeListeningTime());
    }

    private void Apply(MacAction action, in OutgoingFrame frame, SendOutcome whyDropped, ref SensorAccount account)
    {
        if (action == MacAction.Wait)
            return;

        // A muted frame seems to its sender to have been sent.
        bool isMuted =
            _mute is not null && action == MacAction.Transmit && frame.Class == FrameClass.Data && _mute.DropsNext();
        DropReason reason = whyDropped == SendOutcome.QueueFull ? DropReason.QueueFull : DropReason.ChannelBusy;
        if (action == MacAction.Drop || isMuted)
            account.CountDropped(frame, isMuted ? DropReason.Muted : reason);
        bool isSent = isMuted || (action == MacAction.Transmit && TryPutOnAir(frame, ref account));
        if (frame.Header.Sequence == 0)
            return;

        SimTime now = account.Now;
        OutgoingFrame sent = frame with { Transmissions = frame.Transmissions + 1 };
        if (!isSent)
            _sends!.Complete(frame, action == MacAction.Drop ? whyDropped : SendOutcome.BatteryLow, now);
        else if (frame.Header.Type == MacFrameType.Unicast)
            _sends!.AwaitAck(sent, now + region.PhyConfig.BusyTime(frame));
        else
            _sends!.Complete(sent, SendOutcome.Sent, SimTime.Max(now, _transmittingUntil));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryPutOnAir(in OutgoingFrame frame, ref SensorAccount account)
    {
        if (!account.TrySend(frame))
            return false;
        PhyConfig config = region.PhyConfig;
        if (!config.UsesAirtime)
            return true;
        _transmittingUntil = account.Now + config.TransmitTime(frame);
        Phy!.BeginTransmission(account.Now, _transmittingUntil, region.Conditions);
        if (config.SendsTrains && frame.Header.Type != MacFrameType.Ack)
            _train = new OutgoingTrain(frame, account.Now + config.Lookahead, _transmittingUntil);
        return true;
    }

    private void OnAcknowledged(in OutgoingFrame frame, ref SensorAccount account)
    {
        if (_train is not null)
            EndTrain(ref account);
        SimTime next = account.Now + region.PhyConfig.InterframeSpace(frame.Measure.Bytes);
        _mac.Release(SimTime.Max(next, _transmittingUntil));
        _sends!.Complete(frame, SendOutcome.Acknowledged, account.Now);
    }

    /// <summary>Pays for the copies after the first, since only now is it known how many there were.</summary>
    private void EndTrain(ref SensorAccount account)
    {
        (OutgoingFrame frame, SimTime start, SimTime end) = _train!;
        _train = null;
        SimTime now = account.Now;
        SimTime afterFirstCopy = SimTime.Max(SimTime.Zero, now - start - Ieee802154.Airtime(frame.Measure.Bytes));
        account.PayForRepeats(
            frame,
            (int)(afterFirstCopy.Microseconds / LowPowerListening.Period(frame.Measure.Bytes).Microseconds)
        );
        if (now >= end)
            return;
        _transmittingUntil = now + region.Lookahead;
        Phy!.EndTransmission(_transmittingUntil);
        account.AnnounceTrainEnd();
    }

    private sealed record OutgoingTrain(OutgoingFrame Frame, SimTime Start, SimTime End);
}
