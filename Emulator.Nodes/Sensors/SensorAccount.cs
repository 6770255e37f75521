using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Collections;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Power;
using Emulator.Nodes.Radio.Macs;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;
using Emulator.Nodes.Radio.Tracing;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// A sensor's battery, frame counters and running hash, which survive a crash. It is a struct, so that it lies inside
/// its sensor in memory.
/// </summary>
internal struct SensorAccount
{
    private readonly RegionState _region;
    private readonly FrameCounters _counters;
    private readonly int _slot;
    private readonly IdleMeter? _idle;
    private readonly Energy _minToRelay;
    private readonly Energy _minToReceive;
    private RadioOnMeter _radioOn;
    private NumberSet _paidFor;
    private NumberSet _forwarded;
    private long _dataSent;
    private long _controlSent;
    private bool _cannotRelay;
    private bool _hasDroppedControl;

    public SensorAccount(RegionState region, int slot)
    {
        _region = region;
        _counters = region.Report.Counters;
        _slot = slot;
        (Id, Battery, _, int costIndex, _) = region.Plan.Sensors[slot];
        Costs = region.Plan.Costs[costIndex];
        _minToReceive = Costs.ToReceive(FrameClass.Data, region.Config.DataFrameBytesOnAir);
        _minToRelay =
            _minToReceive + Costs.ToSend(FrameClass.Data, region.Config.DataFrameBytesOnAir, region.PhyConfig);
        _idle = Costs.IdleRate + Costs.SleepRate > 0 ? new IdleMeter { Rate = Costs.IdleRate } : null;
        Hash = Hashing.Combine((ulong)Id.Index, (ulong)Battery.Quanta);
    }

    public SensorId Id { get; }

    public EnergyCosts Costs { get; }

    /// <summary>The broadcast that it delivered last, whose further copies cannot change its route.</summary>
    public int LastDelivered { get; set; }

    public Energy Battery { get; private set; }

    /// <summary>A running hash of all that the sensor has sent, received and spent.</summary>
    public ulong Hash { get; private set; }

    /// <summary>True time, which may differ from the sensor's own clock.</summary>
    public SimTime Now { get; private set; }

    public bool IsDead { get; private set; }

    /// <summary>
    /// Whether a reception costs a fixed amount plus an amount for each byte, as <see cref="TryReceiveFast"/> assumes.
    /// </summary>
    public readonly bool HasLinearCosts => _idle is null && !Costs.Fragments;

    /// <summary>Whether the battery can no longer pay for receiving and forwarding a broadcast.</summary>
    public readonly bool IsLow => Battery < _minToRelay;

    /// <summary>When idling alone will leave the sensor unable to relay, or if it already is, dead.</summary>
    public readonly SimTime NextBatteryThreshold
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            _idle is null || IsDead
                ? SimTime.Never
                : _idle.TimeToExceed(Battery - (_cannotRelay ? _minToReceive : _minToRelay));
    }

    public readonly SensorFinalState FinalState =>
        new(Id, BatteryAt(Now), _dataSent, _controlSent, _radioOn.Read(Now), _radioOn.Uptime(Now));

    /// <summary>The battery after idling up to <paramref name="now"/>. Reading it changes nothing.</summary>
    public readonly Energy BatteryAt(SimTime now) => Battery - (_idle?.Peek(now, Battery) ?? Energy.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AdvanceTo(SimTime now)
    {
        Now = now;
        if (_idle is not null)
            PayForIdling();
    }

    /// <summary>Sets the cost of idling, and the share of it with the radio on, which is null once stopped.</summary>
    public void SetIdleState(long rate, double? radioOnShare)
    {
        _idle?.Rate = rate;
        _radioOn.SetShare(Now, radioOnShare);
    }

    /// <summary>Pays for a time in which a radio that sleeps was awake and received nothing.</summary>
    public void PayForListening(SimTime time)
    {
        if (time > SimTime.Zero)
            _region.Report.Idle += PayForActivity(Costs.ToListen(time), time).Quanta;
    }

    /// <summary>Pays for the copies in a train after the first.</summary>
    public void PayForRepeats(in OutgoingFrame frame, int repeats)
    {
        (int bytes, int broadcast, _) = frame.Measure;
        Energy cost = Costs.ToRepeat(frame.Class, bytes, repeats, frame.Header.Attenuation);
        Energy paid = PayForActivity(cost, LowPowerListening.Period(bytes) * repeats);
        _counters.For(frame.Frame, broadcast).AddSpent(paid);
    }

    /// <summary>Tells the listeners that the train on the air has stopped.</summary>
    public readonly void AnnounceTrainEnd()
    {
        var header = new MacHeader(MacFrameType.TrainEnd, default, 0);
        long counter = _dataSent + _controlSent - 1;
        _region.Medium.Send(
            _slot,
            new Transmission(Now + _region.Lookahead, Id, counter, MacAck.Instance, 0, 0, 0, header)
        );
    }

    public void Originate(int broadcast)
    {
        _paidFor.Add(broadcast);
        _region.Report.Routes.Originate(broadcast, _slot, Id);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void RecordRoute(in Transmission copy)
    {
        if (copy.Broadcast != LastDelivered && copy.Broadcast != 0)
            _region.Report.Routes.Hear(copy, _slot);
    }

    /// <summary>Pays for receiving a copy. Returns false if the battery runs out before the frame's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReceive(in Transmission copy)
    {
        bool isData = copy.Broadcast != 0;
        bool isCharged = Costs.ChargesEveryFrame || (isData && IsPayloadCharged(copy));
        Energy cost = isCharged ? Costs.Of(Costs.Receive, copy.Bytes) : Energy.Zero;
        bool canPay = cost <= Battery;
        FrameCounter count = _counters.For(copy);
        Spend(canPay ? cost : Battery, count, copy);
        count.Heard += canPay ? 1 : 0;
        return canPay;
    }

    /// <summary>
    /// Pays for receiving a copy. Does nothing and returns false if the battery is low, or could be after this copy.
    /// <paramref name="repeatCost"/> is what each further copy of the same frame costs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReceiveFast(in Transmission copy, FrameCounter count, out Energy repeatCost)
    {
        EnergyCosts costs = Costs;
        var cost = new Energy(costs.Receive.PerFrame.Quanta + (costs.Receive.PerByte.Quanta * copy.Bytes));
        repeatCost = costs.ChargesEveryFrame ? cost : Energy.Zero;
        if (!CanSpare(cost))
            return false;
        if (!costs.ChargesEveryFrame && (copy.Broadcast == 0 || !_paidFor.Add(copy.Broadcast)))
            cost = Energy.Zero;
        Now = copy.Arrival;
        PayFast(cost, copy, count);
        RecordRoute(copy);
        return true;
    }

    /// <summary>Whether the sensor can still relay after paying that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool CanSpare(Energy cost) => Battery.Quanta - cost.Quanta >= _minToRelay.Quanta;

    /// <summary>Pays for a copy that arrives now, at a cost that it can spare.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void PayFast(Energy cost, in Transmission copy, FrameCounter count)
    {
        Battery = new Energy(Battery.Quanta - cost.Quanta);
        Hash = Hashing.Chain(Hash, copy.Fingerprint + (ulong)cost.Quanta);
        count.Heard++;
        count.AddSpent(cost);
    }

    /// <summary>Puts a frame on the air, unless the battery cannot pay for it.</summary>
    public bool TrySend(in OutgoingFrame frame)
    {
        (int bytes, int broadcast, _) = frame.Measure;
        bool isData = broadcast != 0;
        FrameCounter count = _counters.For(frame.Frame, broadcast);
        MacHeader header = frame.Header;
        Energy cost = Costs.ToTransmit(frame.Class, bytes, header.Attenuation);
        bool isTrain = _region.PhyConfig.SendsTrains && header.Type != MacFrameType.Ack;
        if ((isTrain ? Costs.ToSend(frame.Class, bytes, _region.PhyConfig, header.Attenuation) : cost) > Battery)
        {
            CountDropped(frame, DropReason.BatteryLow);
            if (!isData && !_hasDroppedControl)
                Report(SensorEventKind.CannotSendControl);
            _hasDroppedControl |= !isData;
            return false;
        }

        int hops = isData ? _region.Report.Routes.HopsTo(broadcast, _slot) : 0;
        var transmission = Transmission.Of(frame, Now + _region.Lookahead, Id, _dataSent + _controlSent, hops);
        _region.Medium.Send(_slot, transmission);
        _region.Tracer?.Send(Now, transmission);
        Spend(cost, count, transmission);
        count.Sent++;
        count.Bytes += bytes;
        if (isData)
            CountForwarding(broadcast);
        else
            _controlSent++;
        return true;
    }

    public readonly void CountDropped(in OutgoingFrame frame, DropReason reason)
    {
        _counters.For(frame.Frame, frame.Measure.Broadcast).Dropped++;
        _region.Tracer?.Drop(Now, Id, frame, reason);
    }

    public void Drain(Energy amount)
    {
        Energy taken = amount < Battery ? amount : Battery;
        Battery -= taken;
        _region.Report.Drained += taken.Quanta;
        Hash = Hashing.Combine(Hash, (ulong)taken.Quanta);
    }

    /// <summary>Reports, once each, that the sensor can no longer relay and that it has died.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CheckBattery()
    {
        if (IsLow && !IsDead)
            ReportLowBattery();
    }

    public readonly void Report(
        SensorEventKind kind,
        long number = 0,
        SensorId? parent = null,
        string? name = null,
        string? text = null
    ) => _region.Report.Add(new SensorEvent(Now, Id, kind, number, parent, name, text));

    /// <summary>A broadcast is paid for once. A reading is paid for each time, unless it is only overheard.</summary>
    private bool IsPayloadCharged(in Transmission copy) =>
        _region.Config.Collects
            ? copy.Header.Type == MacFrameType.Broadcast || copy.Header.Destination == Id
            : _paidFor.Add(copy.Broadcast);

    private void ReportLowBattery()
    {
        if (!_cannotRelay)
            Report(SensorEventKind.CannotRelay);
        _cannotRelay = true;
        IsDead = Battery < _minToReceive;
        if (!IsDead)
            return;
        Report(SensorEventKind.Died);
        if (_idle is not null)
            Hash = Hashing.Combine(Hash, (ulong)Now.Microseconds);
    }

    private void PayForIdling()
    {
        Energy cost = _idle!.Read(Now, Battery);
        Battery -= cost;
        _region.Report.Idle += cost.Quanta;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spend(Energy cost, FrameCounter count, in Transmission frame)
    {
        Battery -= cost;
        count.AddSpent(cost);
        Hash = Hashing.Chain(Hash, frame.Fingerprint + (ulong)cost.Quanta);
        if (_idle is not null && cost > Energy.Zero)
            _idle.SkipAirtime(Ieee802154.Airtime(frame.Bytes));
        if (_radioOn.Share < 1)
            _radioOn.AddActivity(Ieee802154.Airtime(frame.Bytes));
    }

    /// <summary>Takes a cost, or as much of it as the battery has, and returns what it took.</summary>
    private Energy PayForActivity(Energy cost, SimTime duration)
    {
        Energy paid = cost < Battery ? cost : Battery;
        Battery -= paid;
        Hash = Hashing.Combine(Hashing.Combine(Hash, (ulong)paid.Quanta), (ulong)duration.Microseconds);
        if (cost > Energy.Zero)
            _idle?.SkipAirtime(duration);
        _radioOn.AddActivity(duration);
        return paid;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountForwarding(int broadcast)
    {
        _dataSent++;
        if (_region.Config.Collects)
            return;
        bool isFirst = _forwarded.Add(broadcast);
        _region.Report.Add(Now, new BroadcastProgress(broadcast, 0, SimTime.Zero, isFirst ? 1 : 0, 1));
        if (isFirst && _region.Report.IsOrigin(Id, broadcast))
            Report(SensorEventKind.BroadcastStarted, broadcast);
    }
}
