using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio;
using Emulator.Nodes.Wire;

namespace Emulator.Nodes.Runtime;

/// <summary>One sensor: it feeds its protocol the events of each turn, in order, and carries out what the protocol asks.</summary>
internal sealed class EmulatedSensor : Sensor
{
    /// <summary>Timers that keep setting each other with no delay would stop virtual time.</summary>
    internal const int MaxTimersPerInstant = 10_000;

    private readonly Surroundings _around;
    private readonly int _slot;
    private readonly Receiver? _receiver;
    private readonly Transmitter? _transmitter;
    private Hardware _hardware;

    // Null while the sensor is crashed, dead or has failed.
    private Protocol? _protocol;
    private Timers _timers = new();
    private SimTime _nextDue = SimTime.Never;
    private DriftingClock? _clock;
    private Deliveries _deliveries;
    private int _sentThisTurn;
    private bool _mustBoot;
    private bool _isRadioOn = true;

    public EmulatedSensor(Surroundings around, int slot)
    {
        (_around, _slot, _hardware) = (around, slot, new Hardware(around, slot));
        RadioRules radio = around.Rules.Radio;
        _receiver = radio.IsPerfect ? null : new Receiver(Id, radio, around.Draws, around.Journal.Traffic);
        _transmitter = radio.Mac == Mac.Ideal ? null : new Transmitter(Id, radio.Mac, around.Draws);
    }

    public override SensorId Id => _hardware.Id;

    public override bool IsSource => Id == _around.Rules.Source;

    public override double Range => _around.Plan.Sensors[_slot].Range;

    public override SimTime Now => _clock?.Own(_hardware.Now) ?? _hardware.Now;

    public override SimTime LongestHop => _around.Rules.Radio.LongestHop;

    public override bool FramesCanCollide => _transmitter is not null;

    public override bool FramesCanFade => _around.Rules.Radio.Fades;

    public override SimTime TrafficInterval => _around.Rules.Interval;

    public override SimTime TrafficDeadline => _around.Rules.Deadline;

    public override Energy Battery => _hardware.Battery;

    public override int DataFrameBytes => FrameMeter.HeaderBytes + _around.Rules.PayloadBytes;

    public override bool PaysForEveryCopy => _hardware.Prices.ChargesAll;

    /// <summary>Whether hearing a frame changes nothing but its battery, its hash and its protocol.</summary>
    private bool IsPlain => _receiver is null && _clock is null && _protocol is not null && _hardware.HasPlainPrices && !_around.Rules.Trace;

    public override Energy CostToTransmit(FrameClass frameClass, int bytes) => _hardware.Prices.ToTransmit(frameClass, _around.Rules.Radio.OnAir(bytes));

    public override Energy CostToReceive(FrameClass frameClass, int bytes) => _hardware.Prices.ToReceive(frameClass, _around.Rules.Radio.OnAir(bytes));

    public override double Random(string purpose, long number) => Draws.ForProtocol(_around.Rules.Seed, purpose).Uniform(Id.Index, number);

    public override void Transmit(Frame frame)
    {
        if (++_sentThisTurn > _around.MaxFramesPerTurn)
            throw new InvalidOperationException($"It transmits without bound: over {_around.MaxFramesPerTurn:N0} frames within {_around.Lead}.");
        var outgoing = new Outgoing(frame, _around.Meter.Measure(frame));
        if (_transmitter is null)
            _hardware.TrySend(outgoing);
        else if (!_transmitter.TryEnqueue(outgoing, _hardware.Now))
            Drop(outgoing);
    }

    public override void SwitchRadio(bool isOn)
    {
        _isRadioOn = isOn;
        _hardware.SetIdleRate(isOn ? _hardware.Prices.IdleRate : _hardware.Prices.SleepRate);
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
        if (_deliveries.Counts(broadcast.Number, _around.Rules.Interval) && !IsSource)
            _around.Journal.Deliver(_hardware.Now, broadcast.Number, Id);
    }

    public override void DeclareElection(long election) => NoteAtSource(NoteKind.ElectionBegan, election);

    public override void DeclareRole(long election, bool isRelay, SensorId? parent) => _hardware.Note(isRelay ? NoteKind.Relay : NoteKind.Leaf, election, parent);

    public override void DeclareSettled(long election) => NoteAtSource(NoteKind.Settled, election);

    public override void DeclareRepair(bool isRelay) => _hardware.Note(isRelay ? NoteKind.Repaired : NoteKind.Retired);

    public override void Count(string counter, long amount = 1) => _around.Journal.Count(counter, amount);

    public override void Record(string name, string message)
    {
        if (name is "death" or "partition" or "violation" or "fault" or "fault-end" or "cut-off" or "reconnected")
            throw new ArgumentException($"\"{name}\" is the name of one of wsnemu's own events.", nameof(name));
        _hardware.Note(NoteKind.Recorded, name: name, text: message);
    }

    public void Take(Turn turn)
    {
        switch (turn.Purpose)
        {
            case TurnPurpose.Look:
                _around.Journal.Add(new Glance(Id, _deliveries.Has(turn.LatestBroadcast), _hardware.BatteryAt(turn.End)));
                return;
            case TurnPurpose.Census:
                _hardware.MoveTo(turn.End);
                _around.Journal.Add(_hardware.Census with { HasLatest = _deliveries.Has(turn.LatestBroadcast) });
                return;
        }

        (ulong hash, SimTime alarm) = (turn.Purpose == TurnPurpose.Assemble ? 0 : _hardware.Hash, _nextDue);
        try
        {
            if (turn.Purpose == TurnPurpose.Assemble)
                SwitchOn();
            else
                Run(turn);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            _hardware.Note(NoteKind.Failed, name: $"{exception.GetType().Name}: {exception.Message}", text: exception.StackTrace);
            SwitchOff();
        }

        _around.Journal.Digest += _hardware.Hash - hash;
        if (_nextDue != alarm)
            _around.Alarms.Set(_slot, _nextDue);
    }

    /// <summary>Takes the window's events in the order that <see cref="ArrivalOrder"/> describes.</summary>
    private void Run(Turn turn)
    {
        _sentThisTurn = 0;
        if (turn.Order is { } order)
            Obey(order);

        ReadOnlySpan<Transmission> transmissions = _around.Inboxes.Transmissions;
        ReadOnlySpan<int> copies = _around.Inboxes.CopiesFor(_slot);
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

            _receiver.Arrive(copy, _around.Inboxes.ChanceOf(_slot, i), _around.Conditions, isListening: _protocol is not null && _isRadioOn);
            Reschedule();
        }

        if (_nextDue < turn.End)
            RunBefore(turn.End);
    }

    /// <summary>
    /// <see cref="Hear"/> for as many copies as meet no timer and no low battery, which is nearly all on a perfect radio.
    /// Leaving out those tests and booking once takes half the instructions. Returns how many it took.
    /// </summary>
    private int HearPlainly(ReadOnlySpan<Transmission> transmissions, ReadOnlySpan<int> copies)
    {
        Protocol protocol = _protocol!;
        var tally = default(Hardware.Tally);
        int taken = 0;
        try
        {
            while (taken < copies.Length && _isRadioOn)
            {
                ref readonly Transmission copy = ref transmissions[copies[taken]];
                if (_timers.NextDue < copy.Arrival || !_hardware.TryHearPlainly(copy, ref tally))
                    break;
                taken++;
                protocol.OnFrame(copy.Sender, copy.Frame);
            }
        }
        finally
        {
            _hardware.Book(tally);
        }

        if (_hardware.IsLow)
            Settle();
        else
            _nextDue = _timers.NextDue;
        return taken;
    }

    /// <summary>The first window after a horizon brings faults, boots and the injection.</summary>
    private void Obey(Advance order)
    {
        _hardware.MoveTo(order.From);
        foreach (Blow blow in _around.Blows[_slot])
            Suffer(blow);
        Settle();
        if (_mustBoot)
        {
            _mustBoot = false;
            _protocol?.OnBoot();
            Settle();
        }

        if (order.Inject is { } broadcast && IsSource)
        {
            _protocol?.OnOriginate(broadcast);
            Settle();
        }
    }

    private void Suffer(Blow blow)
    {
        switch (blow.Kind)
        {
            case BlowKind.Crash:
                _deliveries.Crash(_hardware.Now);
                SwitchOff();
                break;
            case BlowKind.Reboot:
                _deliveries.Reboot(_hardware.Now);
                SwitchOn();
                break;
            case BlowKind.Drain:
                _hardware.Drain(new Energy(blow.Amount));
                break;
            case BlowKind.Drift:
                (_clock ??= new DriftingClock()).SetDrift(_hardware.Now, blow.Amount);
                break;
        }
    }

    private void RunBefore(SimTime end)
    {
        for (int timersAtThisInstant = 0; _nextDue < end; Settle())
        {
            SimTime now = _nextDue;
            timersAtThisInstant = now == _hardware.Now ? timersAtThisInstant : 0;
            bool weakens = _hardware.NextWeakening <= now;
            _hardware.MoveTo(now);
            if (weakens)
                continue;
            if (_receiver?.NextDue == now)
                Hear(_receiver.TakeNext());
            else if (_transmitter?.NextDue == now)
                Contend(_transmitter, _receiver!);
            else if (++timersAtThisInstant <= MaxTimersPerInstant)
                _protocol!.OnTimer(_timers.TakeNext());
            else
                throw new InvalidOperationException($"More than {MaxTimersPerInstant} timers fired without time passing.");
        }
    }

    private void Contend(Transmitter transmitter, Receiver receiver)
    {
        SimTime now = _hardware.Now;
        if (transmitter.Decide(now, receiver.ChannelBusyUntil) is not var (frame, isClear))
            return;
        if (!isClear)
            Drop(frame);
        else if (_hardware.TrySend(frame))
            receiver.Send(now, until: now + Ieee802154.Turnaround + Ieee802154.Airtime(frame.Measure.Bytes));
    }

    private void Hear(in Transmission copy)
    {
        if (_protocol is null || !_isRadioOn)
            return;
        _hardware.MoveTo(copy.Arrival);
        if (_hardware.TryHear(copy))
        {
            if (_around.Rules.Trace)
                _around.Journal.Trace(copy, Id);
            _protocol.OnFrame(copy.Sender, copy.Frame);
        }

        Settle();
    }

    /// <summary>Runs after a handler and not within it, so that a relay can spend its last energy on forwarding.</summary>
    private void Settle()
    {
        _hardware.Judge();
        if (_hardware.IsDead && _protocol is not null)
            SwitchOff();
        Reschedule();
    }

    private void Reschedule()
    {
        SimTime timer = _clock is null ? _timers.NextDue : SimTime.Max(_clock.True(_timers.NextDue), _hardware.Now);
        _nextDue = SimTime.Min(
            SimTime.Min(timer, _hardware.NextWeakening),
            SimTime.Min(_receiver?.NextDue ?? SimTime.Never, _transmitter?.NextDue ?? SimTime.Never));
    }

    private void SwitchOn()
    {
        _hardware.Judge();
        if (_hardware.IsDead)
        {
            SwitchOff();
            return;
        }

        SwitchRadio(isOn: true);
        (_protocol, _mustBoot) = (_around.Rules.Protocol.CreateProtocol(this), true);
    }

    private void SwitchOff()
    {
        (_protocol, _timers, _nextDue) = (null, new Timers(), SimTime.Never);
        _hardware.SetIdleRate(0);
        _receiver?.Clear();
        Array.ForEach(_transmitter?.Clear() ?? [], Drop);
    }

    private void Drop(Outgoing frame) => _around.Journal.Traffic.For(frame.Measure.Broadcast).Dropped++;

    private void NoteAtSource(NoteKind kind, long election)
    {
        if (!IsSource)
            throw new InvalidOperationException("Only the source may declare that an election has begun or settled.");
        _hardware.Note(kind, election);
    }
}
