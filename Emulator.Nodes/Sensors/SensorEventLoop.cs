using Emulator.Nodes.Api;
using Emulator.Nodes.External;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;
using Emulator.Nodes.Radio.Tracing;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// One sensor's discrete-event loop. It passes each window's events to the protocol in the order that
/// <see cref="ArrivalOrder"/> describes, and starts and stops the protocol on boot, crash and death. If the protocol is
/// a command, the loop is suspended after each call of a handler, and resumed when the command has replied.
/// </summary>
internal sealed class SensorEventLoop(RegionState region, int slot)
{
    private readonly EmulatedSensor _sensor = new(region, slot);

    // Null while the sensor is crashed or dead, and after its protocol has thrown.
    private Protocol? _protocol;
    private bool _mustBoot;

    // The readings that it is still to make before the next horizon.
    private Queue<Reading>? _readings;

    // The time of the next event that is not an arriving signal: a timer, the MAC, the PHY or a battery threshold.
    private SimTime _nextDue = SimTime.Never;

    private ref SensorAccount Account => ref _sensor.Account;

    private SimTime ReadingDue => _readings is { Count: > 0 } ? _readings.Peek().Made : SimTime.Never;

    /// <summary>Whether receiving a frame changes nothing but the battery, the hash and the protocol.</summary>
    private bool CanReceiveFast =>
        _sensor.Radio.Phy is null
        && _sensor.Radio.IsOnAndUntracked
        && _sensor.Clock is null
        && _protocol is not (null or CommandProtocol)
        && Account.HasLinearCosts
        && !region.Config.Collects
        && !region.TracesCopies;

    public void Execute(SensorStep step)
    {
        switch (step.Kind)
        {
            case SensorStepKind.Sample:
                region.Report.Add(new SensorSample(_sensor.Id, HasLatest(step), Account.BatteryAt(step.End)));
                break;
            case SensorStepKind.ReportFinalState:
                Account.AdvanceTo(step.End);
                region.Report.Add(
                    Account.FinalState with
                    {
                        HasLatest = HasLatest(step),
                        Delivered = _sensor.Delivered,
                    }
                );
                break;
            default:
                RunProtocol(step);
                break;
        }
    }

    private bool HasLatest(SensorStep step) => _sensor.Deliveries.Has(step.LatestBroadcast);

    /// <summary>
    /// Runs a step that calls the protocol. An exception in it is a result of the run, and stops this sensor.
    /// </summary>
    private void RunProtocol(SensorStep step)
    {
        bool isNew = step.Kind == SensorStepKind.Create;
        ulong hashBefore = isNew ? 0 : Account.Hash;
        SimTime dueBefore = _nextDue;
        try
        {
            if (isNew)
                Start();
            else if (step.Kind == SensorStepKind.Run)
                RunWindow(step);
            else if (_protocol is CommandProtocol proxy)
                Resume(step, proxy);
        }
        catch (ProtocolFailure failure)
        {
            Account.Report(failure.Kind, name: failure.Message, text: failure.Trace);
            Stop();
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            string summary = $"{exception.GetType().Name}: {exception.Message}";
            Account.Report(SensorEventKind.ProtocolThrew, name: summary, text: exception.StackTrace);
            Stop();
        }

        region.Report.Digest += Account.Hash - hashBefore;
        if (_nextDue != dueBefore)
            region.Wakeups.Set(slot, _nextDue);
    }

    private void RunWindow(SensorStep step)
    {
        if (step.Command is { } command)
            Apply(command, step.LatestBroadcast);

        RunFrom(firstCopy: 0, step.End);
    }

    private void Resume(SensorStep step, CommandProtocol proxy)
    {
        region.Report.Routes.LastCopy = region.Suspensions[slot].LastCopy;
        if (step.Kind == SensorStepKind.Answer)
        {
            region.Command!.Answer(proxy);
            return;
        }

        Suspension stopped = region.Suspensions[slot];
        region.Suspensions[slot] = default;
        proxy.FinishHandler();
        AfterEvent();
        if (stopped.OwesListening)
        {
            Account.PayForListening(_sensor.Radio.Phy!.TakeListeningTime());
            AfterEvent();
        }

        if (stopped.OwesInjection)
            Inject(step.Command!);
        RunFrom(stopped.NextCopy, step.End);
    }

    /// <summary>Runs the rest of the window, or as much of it as comes before a suspension.</summary>
    private void RunFrom(int firstCopy, SimTime end)
    {
        ReadOnlySpan<Transmission> transmissions = region.Inboxes.Transmissions;
        ReadOnlySpan<int> copies = region.Inboxes.CopiesFor(slot);
        int i = CanReceiveFast ? ReceiveFast(transmissions, copies) : firstCopy;
        for (; i < copies.Length; i++)
        {
            ref readonly Transmission copy = ref transmissions[copies[i]];
            if (_nextDue < copy.Arrival)
                RunEventsBefore(copy.Arrival);
            if (region.IsSuspended)
                break;
            if (_sensor.Radio.Phy is not { } phy)
            {
                Receive(copy, level: null);
                continue;
            }

            bool isListening = _protocol is not null && _sensor.Radio.IsListeningFor(copy.Header);
            phy.BeginReception(copy, region.Inboxes.LinkOf(slot, i), region.Conditions, isListening);
            UpdateNextDue();
        }

        if (_nextDue < end)
            RunEventsBefore(end);
        if (region.IsSuspended)
        {
            region.Suspensions[slot].NextCopy = i;
            region.Suspensions[slot].LastCopy = region.Report.Routes.LastCopy;
            region.Command!.Next.IsSuspended = false;
        }
    }

    /// <summary>
    /// Does the work of <see cref="Receive"/> for the leading copies that meet no timer and no low battery, which is
    /// nearly all on a perfect radio. It takes half the instructions. Returns how many copies it took.
    /// </summary>
    private int ReceiveFast(ReadOnlySpan<Transmission> transmissions, ReadOnlySpan<int> copies)
    {
        Protocol protocol = _protocol!;
        EmulatedSensor sensor = _sensor;
        int taken = 0;
        while (taken < copies.Length && sensor.Radio.IsOnAndUntracked)
        {
            ref readonly Transmission copy = ref transmissions[copies[taken]];
            if (sensor.Timers.NextDue < copy.Arrival || copy.Header.Type != MacFrameType.Broadcast)
                break;
            if (!sensor.Account.TryReceiveFast(copy))
                break;
            taken++;
            protocol.OnFrame(copy.Sender, copy.Frame);
        }

        if (sensor.Account.IsLow || !sensor.Radio.IsOnAndUntracked)
            AfterEvent();
        else
            _nextDue = sensor.Timers.NextDue;
        return taken;
    }

    private void Receive(in Transmission copy, int? level)
    {
        if (_protocol is null || !_sensor.Radio.IsListeningFor(copy.Header))
        {
            region.Tracer?.Copy(copy.Arrival, copy, _sensor.Id, CopyOutcome.Asleep, level ?? 0);
            return;
        }

        Account.AdvanceTo(copy.Arrival);
        bool isHeard = Account.TryReceive(copy);
        region.Tracer?.Copy(
            copy.Arrival,
            copy,
            _sensor.Id,
            isHeard ? CopyOutcome.Heard : CopyOutcome.Asleep,
            level ?? 0
        );
        if (isHeard)
        {
            _sensor.ReceivedLevel = level;
            HandUp(copy, _protocol);
            _sensor.ReceivedLevel = null;
        }

        AfterEvent();
    }

    private void HandUp(in Transmission copy, Protocol protocol)
    {
        bool isForAll = copy.Header.Type == MacFrameType.Broadcast;
        if (!isForAll && !_sensor.Radio.ReceiveAddressed(copy, ref Account))
            return;
        Account.RecordRoute(copy);
        if (isForAll || copy.Header.Destination == _sensor.Id)
            protocol.OnFrame(copy.Sender, copy.Frame);
        else
            protocol.OnOverhear(copy.Sender, copy.Header.Destination, copy.Frame);
    }

    private void RunEventsBefore(SimTime end)
    {
        int timersAtThisInstant = 0;
        while (_nextDue < end)
        {
            SimTime now = _nextDue;
            if (now != Account.Now)
                timersAtThisInstant = 0;
            bool crossesBatteryThreshold = Account.NextBatteryThreshold <= now;
            Account.AdvanceTo(now);
            if (!crossesBatteryThreshold)
                RunDueEvent(now, ref timersAtThisInstant);
            AfterEvent();
        }
    }

    private void RunDueEvent(SimTime now, ref int timersAtThisInstant)
    {
        if (_sensor.Radio.Phy is { } phy && phy.NextDue == now)
        {
            RunPhy(phy, now);
        }
        else if (_sensor.Radio.MacDue == now)
        {
            _sensor.Radio.RunMac(ref Account);
        }
        else if (_sensor.Radio.ResultDue == now)
        {
            _protocol!.OnSendCompleted(_sensor.Radio.TakeResult());
        }
        else if (ReadingDue == now)
        {
            Reading reading = _readings!.Dequeue();
            region.Report.Readings!.Make(reading);
            _protocol!.OnReading(reading);
        }
        else
        {
            ProtocolContract.CheckTimerCount(++timersAtThisInstant);
            _protocol!.OnTimer(_sensor.Timers.TakeNext());
        }
    }

    private void RunPhy(PhyLayer phy, SimTime now)
    {
        if (phy.EventDue == now)
        {
            phy.RunEvent(now, region.Conditions);
        }
        else
        {
            Reception reception = phy.TakeNext();
            Receive(reception.Copy, reception.Level);
        }

        if (region.IsSuspended)
            region.Suspensions[slot].OwesListening = true;
        else
            Account.PayForListening(phy.TakeListeningTime());
    }

    /// <summary>
    /// Applies what the first window after a horizon brings: faults, a boot, an injected broadcast and readings.
    /// </summary>
    private void Apply(Advance command, int latestBroadcast)
    {
        Account.AdvanceTo(command.From);
        foreach (SensorFault fault in region.Faults[slot])
            ApplyFault(fault, nextBroadcast: command.Inject?.Number ?? latestBroadcast + 1);
        if (_protocol is not null && region.Readings.Contains(slot))
            _readings = new Queue<Reading>(region.Readings[slot]);
        AfterEvent();

        if (_mustBoot)
        {
            _mustBoot = false;
            _protocol?.OnBoot();
            AfterEvent();
        }

        if (region.IsSuspended)
            region.Suspensions[slot].OwesInjection = true;
        else
            Inject(command);
    }

    private void Inject(Advance command)
    {
        if (command.Inject is { } broadcast && IsOrigin(command))
        {
            // An origin has its own broadcast already, so hearing and delivering it count as repeats.
            _sensor.Deliveries.Accept(broadcast.Number);
            Account.Originate(broadcast.Number);
            _protocol?.OnOriginate(broadcast);
            AfterEvent();
        }
    }

    private bool IsOrigin(Advance command) =>
        !region.Config.Collects && _sensor.Id == (command.Origin ?? region.Config.Source);

    private void ApplyFault(SensorFault fault, int nextBroadcast)
    {
        switch (fault.Kind)
        {
            case SensorFaultKind.Crash:
                _sensor.Deliveries.Crash(nextBroadcast);
                Stop();
                break;
            case SensorFaultKind.Reboot:
                _sensor.Deliveries.Reboot(nextBroadcast);
                Start();
                break;
            case SensorFaultKind.Drain:
                Account.Drain(new Energy(fault.Amount));
                break;
            case SensorFaultKind.Drift:
                _sensor.Clock ??= new DriftingClock();
                _sensor.Clock.SetDrift(Account.Now, fault.Amount);
                break;
            case SensorFaultKind.Absent:
                _sensor.ForgetBoots();
                break;
            case SensorFaultKind.Mute:
                _sensor.Radio.Mute(fault.Amount);
                break;
        }
    }

    /// <summary>
    /// The battery is checked after a handler, not within it, so that a relay can spend its last energy on forwarding.
    /// </summary>
    private void AfterEvent()
    {
        if (region.IsSuspended)
        {
            // The handler has not run yet. With nothing due, every loop over events ends.
            _nextDue = SimTime.Never;
            return;
        }

        Account.CheckBattery();
        if (Account.IsDead && _protocol is not null)
            Stop();
        UpdateNextDue();
    }

    private void UpdateNextDue()
    {
        SimTime timerDue = _sensor.Timers.NextDue;
        if (_sensor.Clock is { } clock)
            timerDue = SimTime.Max(clock.ToTrue(timerDue), Account.Now);
        _nextDue = SimTime.Min(SimTime.Min(timerDue, Account.NextBatteryThreshold), _sensor.Radio.NextDue);
        if (_readings is not null)
            _nextDue = SimTime.Min(_nextDue, ReadingDue);
    }

    private void Start()
    {
        Account.CheckBattery();
        if (Account.IsDead)
        {
            Stop();
            return;
        }

        _sensor.Boot();
        _protocol = region.Command?.CreateProtocol(_sensor, slot, priceList: region.Plan.Sensors[slot].CostIndex)
            ?? region.Config.Protocol.CreateProtocol(_sensor);
        _mustBoot = true;
    }

    private void Stop()
    {
        _protocol = null;
        _readings = null;
        _nextDue = SimTime.Never;
        _sensor.Timers = new TimerQueue();
        _sensor.ReceivedLevel = null;
        _sensor.Radio.Reset(ref Account);
        Account.SetIdleState(rate: 0, radioOnShare: null);
    }
}
