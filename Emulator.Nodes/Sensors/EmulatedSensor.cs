using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio;
using Emulator.Nodes.Radio.Macs;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// One sensor: it feeds its protocol the events of each turn, in order, and carries out what the protocol asks.
/// </summary>
internal sealed class EmulatedSensor : Sensor
{
    /// <summary>Timers that keep setting each other with no delay would stop virtual time.</summary>
    internal const int MaxTimersPerInstant = 10_000;

    private readonly RegionState _region;
    private readonly int _slot;
    private readonly PhyLayer? _receiver;
    private readonly MacLayer? _transmitter;
    private SensorAccount _account;

    // Null while the sensor is crashed, dead or has failed.
    private Protocol? _protocol;
    private TimerQueue _timers = new();
    private SimTime _nextDue = SimTime.Never;
    private DriftingClock? _clock;
    private DeliveryFilter _deliveries;
    private int _sentThisTurn;
    private bool _mustBoot;
    private bool _isRadioOn = true;

    public EmulatedSensor(RegionState region, int slot)
    {
        _region = region;
        _slot = slot;
        _account = new SensorAccount(region, slot);
        RadioConfig radio = region.Config.Radio;
        _receiver = radio.IsPerfect ? null : new PhyLayer(Id, radio, region.Rng, region.Report.Counters);
        _transmitter = radio.Mac == Mac.Ideal ? null : new MacLayer(Id, radio.Mac, region.Rng);
    }

    public override SensorId Id => _account.Id;

    public override bool IsSource => Id == _region.Config.Source;

    public override double Range => _region.Plan.Sensors[_slot].Range;

    public override SimTime Now => _clock?.ToLocal(_account.Now) ?? _account.Now;

    public override SimTime LongestHop => _region.Config.Radio.MaxHopDelay;

    public override bool FramesCanCollide => _transmitter is not null;

    public override bool FramesCanFade => _region.Config.Radio.IsLossy;

    public override SimTime TrafficInterval => _region.Config.Interval;

    public override SimTime TrafficDeadline => _region.Config.Deadline;

    public override Energy Battery => _account.Battery;

    public override int DataFrameBytes => FrameMeter.HeaderBytes + _region.Config.PayloadBytes;

    public override bool PaysForEveryCopy => _account.Costs.ChargesEveryFrame;

    /// <summary>Whether hearing a frame changes nothing but its battery, its hash and its protocol.</summary>
    private bool IsPlain =>
        _receiver is null
        && _clock is null
        && _protocol is not null
        && _account.HasLinearCosts
        && !_region.Config.Trace;

    public override Energy CostToTransmit(FrameClass frameClass, int bytes) =>
        _account.Costs.ToTransmit(frameClass, _region.Config.Radio.BytesOnAir(bytes));

    public override Energy CostToReceive(FrameClass frameClass, int bytes) =>
        _account.Costs.ToReceive(frameClass, _region.Config.Radio.BytesOnAir(bytes));

    public override double Random(string purpose, long number) =>
        CounterRng.ForProtocol(_region.Config.Seed, purpose).Uniform(Id.Index, number);

    public override void Transmit(Frame frame)
    {
        if (++_sentThisTurn > _region.MaxFramesPerStep)
        {
            throw new InvalidOperationException(
                $"It transmits without bound: over {_region.MaxFramesPerStep:N0} frames within {_region.Lookahead}."
            );
        }

        var outgoing = new OutgoingFrame(frame, _region.Meter.Measure(frame));
        if (_transmitter is null)
            _account.TrySend(outgoing);
        else if (!_transmitter.TryEnqueue(outgoing, _account.Now))
            Drop(outgoing);
    }

    public override void SwitchRadio(bool isOn)
    {
        _isRadioOn = isOn;
        _account.SetIdleRate(isOn ? _account.Costs.IdleRate : _account.Costs.SleepRate);
        if (!isOn)
            _receiver?.Clear();
    }

    public override void SetTimer(int timer, SimTime delay)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(delay, SimTime.Zero);
        _timers.Set(timer, Now + delay);
    }

    public override void CancelTimer(int timer) => _timers.Cancel(timer);

    public override void Deliver(Broadcast broadcast)
    {
        if (_deliveries.Accept(broadcast.Number, _region.Config.Interval) && !IsSource)
            _region.Report.Deliver(_account.Now, broadcast.Number, Id);
    }

    public override void DeclareElection(long election) => NoteAtSource(SensorEventKind.ElectionBegan, election);

    public override void DeclareRole(long election, bool isRelay, SensorId? parent) =>
        _account.Report(isRelay ? SensorEventKind.Relay : SensorEventKind.Leaf, election, parent);

    public override void DeclareSettled(long election) => NoteAtSource(SensorEventKind.Settled, election);

    public override void DeclareRepair(bool isRelay) =>
        _account.Report(isRelay ? SensorEventKind.Repaired : SensorEventKind.Retired);

    public override void Count(string counter, long amount = 1) => _region.Report.Count(counter, amount);

    public override void Record(string name, string message)
    {
        if (name is "death" or "partition" or "violation" or "fault" or "fault-end" or "cut-off" or "reconnected")
            throw new ArgumentException($"\"{name}\" is the name of one of wsnemu's own events.", nameof(name));
        _account.Report(SensorEventKind.Recorded, name: name, text: message);
    }

    public void Execute(SensorStep step)
    {
        switch (step.Kind)
        {
            case SensorStepKind.Sample:
                _region.Report.Add(
                    new SensorSample(Id, _deliveries.Has(step.LatestBroadcast), _account.BatteryAt(step.End))
                );
                return;
            case SensorStepKind.ReportFinalState:
                _account.AdvanceTo(step.End);
                _region.Report.Add(_account.FinalState with { HasLatest = _deliveries.Has(step.LatestBroadcast) });
                return;
        }

        ulong hash = step.Kind == SensorStepKind.Create ? 0 : _account.Hash;
        SimTime alarm = _nextDue;
        try
        {
            if (step.Kind == SensorStepKind.Create)
                SwitchOn();
            else
                Run(step);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            _account.Report(
                SensorEventKind.ProtocolThrew,
                name: $"{exception.GetType().Name}: {exception.Message}",
                text: exception.StackTrace
            );
            SwitchOff();
        }

        _region.Report.Digest += _account.Hash - hash;
        if (_nextDue != alarm)
            _region.Wakeups.Set(_slot, _nextDue);
    }

    /// <summary>Takes the window's events in the order that <see cref="ArrivalOrder"/> describes.</summary>
    private void Run(SensorStep step)
    {
        _sentThisTurn = 0;
        if (step.Command is { } command)
            Obey(command);

        ReadOnlySpan<Transmission> transmissions = _region.Inboxes.Transmissions;
        ReadOnlySpan<int> copies = _region.Inboxes.CopiesFor(_slot);
        for (int i = IsPlain ? HearPlainly(transmissions, copies) : 0; i < copies.Length; i++)
        {
            ref readonly Transmission copy = ref transmissions[copies[i]];
            if (_nextDue < copy.Arrival)
                RunBefore(copy.Arrival);
            if (_receiver is null)
            {
                Hear(copy);
                continue;
            }

            _receiver.Arrive(
                copy,
                _region.Inboxes.PrrOf(_slot, i),
                _region.Conditions,
                isListening: _protocol is not null && _isRadioOn
            );
            Reschedule();
        }

        if (_nextDue < step.End)
            RunBefore(step.End);
    }

    /// <summary>
    /// <see cref="Hear"/> for as many copies as meet no timer and no low battery, which is nearly all on a perfect
    /// radio. Leaving out those tests and booking once takes half the instructions. Returns how many it took.
    /// </summary>
    private int HearPlainly(ReadOnlySpan<Transmission> transmissions, ReadOnlySpan<int> copies)
    {
        Protocol protocol = _protocol!;
        var totals = default(SensorAccount.ReceptionTotals);
        int taken = 0;
        try
        {
            while (taken < copies.Length && _isRadioOn)
            {
                ref readonly Transmission copy = ref transmissions[copies[taken]];
                if (_timers.NextDue < copy.Arrival || !_account.TryReceiveFast(copy, ref totals))
                    break;
                taken++;
                protocol.OnFrame(copy.Sender, copy.Frame);
            }
        }
        finally
        {
            _account.Commit(totals);
        }

        if (_account.IsLow)
            Settle();
        else
            _nextDue = _timers.NextDue;
        return taken;
    }

    /// <summary>The first window after a horizon brings faults, boots and the injection.</summary>
    private void Obey(Advance command)
    {
        _account.AdvanceTo(command.From);
        foreach (SensorFault fault in _region.Faults[_slot])
            Suffer(fault);
        Settle();
        if (_mustBoot)
        {
            _mustBoot = false;
            _protocol?.OnBoot();
            Settle();
        }

        if (command.Inject is { } broadcast && IsSource)
        {
            _protocol?.OnOriginate(broadcast);
            Settle();
        }
    }

    private void Suffer(SensorFault fault)
    {
        switch (fault.Kind)
        {
            case SensorFaultKind.Crash:
                _deliveries.Crash(_account.Now);
                SwitchOff();
                break;
            case SensorFaultKind.Reboot:
                _deliveries.Reboot(_account.Now);
                SwitchOn();
                break;
            case SensorFaultKind.Drain:
                _account.Drain(new Energy(fault.Amount));
                break;
            case SensorFaultKind.Drift:
                (_clock ??= new DriftingClock()).SetDrift(_account.Now, fault.Amount);
                break;
        }
    }

    private void RunBefore(SimTime end)
    {
        for (int timersAtThisInstant = 0; _nextDue < end; Settle())
        {
            SimTime now = _nextDue;
            timersAtThisInstant = now == _account.Now ? timersAtThisInstant : 0;
            bool weakens = _account.NextBatteryThreshold <= now;
            _account.AdvanceTo(now);
            if (weakens)
                continue;
            if (_receiver?.NextDue == now)
            {
                Hear(_receiver.TakeNext());
            }
            else if (_transmitter?.NextDue == now)
            {
                Contend(_transmitter, _receiver!);
            }
            else if (++timersAtThisInstant <= MaxTimersPerInstant)
            {
                _protocol!.OnTimer(_timers.TakeNext());
            }
            else
            {
                throw new InvalidOperationException(
                    $"More than {MaxTimersPerInstant} timers fired without time passing."
                );
            }
        }
    }

    private void Contend(MacLayer transmitter, PhyLayer receiver)
    {
        SimTime now = _account.Now;
        if (transmitter.Decide(now, receiver.ChannelBusyUntil) is not var (frame, isClear))
            return;
        if (!isClear)
            Drop(frame);
        else if (_account.TrySend(frame))
            receiver.Send(now, until: now + Ieee802154.Turnaround + Ieee802154.Airtime(frame.Measure.Bytes));
    }

    private void Hear(in Transmission copy)
    {
        if (_protocol is null || !_isRadioOn)
            return;
        _account.AdvanceTo(copy.Arrival);
        if (_account.TryReceive(copy))
        {
            if (_region.Config.Trace)
                _region.Report.Trace(copy, Id);
            _protocol.OnFrame(copy.Sender, copy.Frame);
        }

        Settle();
    }

    /// <summary>
    /// Runs after a handler and not within it, so that a relay can spend its last energy on forwarding.
    /// </summary>
    private void Settle()
    {
        _account.CheckBattery();
        if (_account.IsDead && _protocol is not null)
            SwitchOff();
        Reschedule();
    }

    private void Reschedule()
    {
        SimTime timer = _clock is null ? _timers.NextDue : SimTime.Max(_clock.ToTrue(_timers.NextDue), _account.Now);
        _nextDue = SimTime.Min(
            SimTime.Min(timer, _account.NextBatteryThreshold),
            SimTime.Min(_receiver?.NextDue ?? SimTime.Never, _transmitter?.NextDue ?? SimTime.Never)
        );
    }

    private void SwitchOn()
    {
        _account.CheckBattery();
        if (_account.IsDead)
        {
            SwitchOff();
            return;
        }

        SwitchRadio(isOn: true);
        _protocol = _region.Config.Protocol.CreateProtocol(this);
        _mustBoot = true;
    }

    private void SwitchOff()
    {
        _protocol = null;
        _timers = new TimerQueue();
        _nextDue = SimTime.Never;
        _account.SetIdleRate(0);
        _receiver?.Clear();
        Array.ForEach(_transmitter?.Clear() ?? [], Drop);
    }

    private void Drop(OutgoingFrame frame) => _region.Report.Counters.For(frame.Measure.Broadcast).Dropped++;

    private void NoteAtSource(SensorEventKind kind, long election)
    {
        if (!IsSource)
            throw new InvalidOperationException("Only the source may declare that an election has begun or settled.");
        _account.Report(kind, election);
    }
}
