using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Collections;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Power;
using Emulator.Nodes.Radio.Macs;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// The part of a sensor that pays: its battery, and the books of all that it sent, heard and spent. It outlives a
/// crash. A struct, so that it lies inside its sensor in memory.
/// </summary>
internal struct SensorAccount
{
    private readonly RegionState _region;
    private readonly FrameCounters _counters;
    private readonly int _slot;
    private readonly IdleMeter? _idle;
    private readonly Energy _minToRelay;
    private readonly Energy _minToReceive;
    private NumberSet _paidFor;
    private NumberSet _forwarded;
    private long _dataSent;
    private long _controlSent;
    private bool _isUnable;
    private bool _isMuted;

    public SensorAccount(RegionState region, int slot)
    {
        _region = region;
        _counters = region.Report.Counters;
        _slot = slot;
        (Id, Battery, _, int costIndex) = region.Plan.Sensors[slot];
        Costs = region.Plan.Costs[costIndex];
        _minToReceive = Costs.ToReceive(FrameClass.Data, region.Config.DataFrameBytesOnAir);
        _minToRelay = _minToReceive + Costs.ToTransmit(FrameClass.Data, region.Config.DataFrameBytesOnAir);
        _idle = Costs.IdleRate + Costs.SleepRate > 0 ? new IdleMeter { Rate = Costs.IdleRate } : null;
        Hash = Hashing.Combine((ulong)Id.Index, (ulong)Battery.Quanta);
    }

    public SensorId Id { get; }

    public EnergyCosts Costs { get; }

    public Energy Battery { get; private set; }

    /// <summary>A running hash of all that it sent, heard and spent.</summary>
    public ulong Hash { get; private set; }

    /// <summary>True time, which may differ from the sensor's own clock.</summary>
    public SimTime Now { get; private set; }

    public bool IsDead { get; private set; }

    /// <summary>Whether <see cref="TryReceiveFast"/> applies.</summary>
    public readonly bool HasLinearCosts => _idle is null && !Costs.Fragments;

    /// <summary>Whether <see cref="CheckBattery"/> has anything to do.</summary>
    public readonly bool IsLow => Battery < _minToRelay;

    /// <summary>When idling alone will make it unable, or after that dead.</summary>
    public readonly SimTime NextBatteryThreshold =>
        _idle is null || IsDead
            ? SimTime.Never
            : _idle.TimeToExceed(Battery - (_isUnable ? _minToReceive : _minToRelay));

    public readonly SensorFinalState FinalState => new(Id, BatteryAt(Now), _dataSent, _controlSent);

    /// <summary>Idling is counted up to <paramref name="now"/> and not paid for, so a look changes nothing.</summary>
    public readonly Energy BatteryAt(SimTime now) => Battery - (_idle?.Peek(now, Battery) ?? Energy.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AdvanceTo(SimTime now)
    {
        Now = now;
        if (_idle is not null)
            PayForIdling();
    }

    public readonly void SetIdleRate(long rate) => _idle?.Rate = rate;

    /// <summary>Returns false if the battery gave out before the frame's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReceive(in Transmission copy)
    {
        bool isData = copy.Broadcast != 0;
        bool isCharged = Costs.ChargesEveryFrame || (isData && _paidFor.Add(copy.Broadcast));
        Energy cost = isCharged ? Costs.Of(Costs.Receive, copy.Bytes) : Energy.Zero;
        bool canPay = cost <= Battery;
        FrameCounter count = _counters.For(copy.Broadcast);
        Spend(canPay ? cost : Battery, count, copy);
        count.Heard += canPay ? 1 : 0;
        return canPay;
    }

    /// <summary>
    /// Does nothing and returns false if the battery is low or might be after this copy. The tally must be booked.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReceiveFast(in Transmission copy, ref ReceptionTotals totals)
    {
        EnergyCosts costs = Costs;
        long cost = costs.Receive.PerFrame.Quanta + (costs.Receive.PerByte.Quanta * copy.Bytes);
        if (Battery.Quanta - cost < _minToRelay.Quanta)
            return false;
        if (!costs.ChargesEveryFrame && (copy.Broadcast == 0 || !_paidFor.Add(copy.Broadcast)))
            cost = 0;
        Now = copy.Arrival;
        Battery = new Energy(Battery.Quanta - cost);
        Hash = Hashing.Chain(Hash, copy.Fingerprint + (ulong)cost);
        if (copy.Broadcast != 0)
        {
            totals.Data = totals.Data + 1;
            totals.DataCost = totals.DataCost + cost;
        }
        else
        {
            totals.Control = totals.Control + 1;
            totals.ControlCost = totals.ControlCost + cost;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Commit(in ReceptionTotals totals)
    {
        FrameCounter data = _counters.Data;
        FrameCounter control = _counters.Control;
        data.Heard = data.Heard + totals.Data;
        data.Spent = data.Spent + totals.DataCost;
        control.Heard = control.Heard + totals.Control;
        control.Spent = control.Spent + totals.ControlCost;
    }

    /// <summary>Puts a frame on the air, unless the battery cannot pay for it.</summary>
    public bool TrySend(in OutgoingFrame frame)
    {
        (int bytes, int broadcast, ulong content) = frame.Measure;
        bool isData = broadcast != 0;
        FrameCounter count = _counters.For(broadcast);
        Energy cost = Costs.ToTransmit(isData ? FrameClass.Data : FrameClass.Control, bytes);
        if (cost > Battery)
        {
            count.Dropped++;
            if (!isData && !_isMuted)
                Report(SensorEventKind.CannotSendControl);
            _isMuted |= !isData;
            return false;
        }

        SimTime arrival = Now + _region.Lookahead;
        ulong fingerprint = Hashing.Combine(
            Hashing.Combine(content, (ulong)arrival.Microseconds),
            ((ulong)Id.Index << 32) | (uint)bytes
        );
        var transmission = new Transmission(
            arrival,
            Id,
            _dataSent + _controlSent,
            frame.Frame,
            bytes,
            broadcast,
            fingerprint
        );
        _region.Medium.Send(_slot, transmission);
        Spend(cost, count, transmission);
        count.Sent++;
        count.Bytes += bytes;
        if (isData)
            CountForwarding(broadcast);
        else
            _controlSent++;
        return true;
    }

    public void Drain(Energy amount)
    {
        Energy taken = amount < Battery ? amount : Battery;
        Battery -= taken;
        _region.Report.Drained += taken.Quanta;
        Hash = Hashing.Combine(Hash, (ulong)taken.Quanta);
    }

    /// <summary>Notes that the sensor has become unable, or has died.</summary>
    public void CheckBattery()
    {
        if (!IsLow || IsDead)
            return;
        if (!_isUnable)
            Report(SensorEventKind.CannotRelay);
        _isUnable = true;
        IsDead = Battery < _minToReceive;
        if (!IsDead)
            return;
        Report(SensorEventKind.Died);
        if (_idle is not null)
            Hash = Hashing.Combine(Hash, (ulong)Now.Microseconds);
    }

    public readonly void Report(
        SensorEventKind kind,
        long number = 0,
        SensorId? parent = null,
        string? name = null,
        string? text = null
    ) => _region.Report.Add(new SensorEvent(Now, Id, kind, number, parent, name, text));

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
        count.Spent += cost.Quanta;
        Hash = Hashing.Chain(Hash, frame.Fingerprint + (ulong)cost.Quanta);
        if (_idle is not null && cost > Energy.Zero)
            _idle.SkipAirtime(Ieee802154.Airtime(frame.Bytes));
    }

    private void CountForwarding(int broadcast)
    {
        _dataSent++;
        bool isFirst = _forwarded.Add(broadcast);
        _region.Report.Add(Now, new BroadcastProgress(broadcast, 0, SimTime.Zero, isFirst ? 1 : 0, 1));
        if (isFirst && Id == _region.Config.Source)
            Report(SensorEventKind.BroadcastStarted, broadcast);
    }

    /// <summary>The copies heard in one turn, and their cost in quanta.</summary>
    internal struct ReceptionTotals
    {
        public int Data;
        public int Control;
        public long DataCost;
        public long ControlCost;
    }
}
