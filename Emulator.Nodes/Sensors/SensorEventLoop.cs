using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.External;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Sensors;

/// <summary>
/// One sensor's discrete-event loop. It passes each window's events to the protocol in the order that
/// <see cref="ArrivalOrder"/> describes. If the protocol is a command, the loop is suspended after each call of a
/// handler, and resumed when the command has replied.
/// </summary>
internal sealed class SensorEventLoop
{
    private readonly RegionState _region;
    private readonly EmulatedSensor _sensor;
    private readonly int _slot;
    private readonly bool _suitsFastReception;
    private SensorLifecycle _life;

    // The time of the next event that is not an arriving signal: a timer, the MAC, the PHY or a battery threshold.
    private SimTime _nextDue = SimTime.Never;

    // The same without the PHY, which IdleReceivers may drive between steps.
    private SimTime _otherDue = SimTime.Never;

    public SensorEventLoop(RegionState region, int slot)
    {
        _region = region;
        _sensor = new EmulatedSensor(region, slot);
        _slot = slot;
        _life = new SensorLifecycle(region, _sensor, slot);
        _suitsFastReception = FastReception.Suits(region, _sensor);
    }

    private ref SensorAccount Account => ref _sensor.Account;

    private Protocol? Protocol => _life.Protocol;

    private PhyLayer? Phy => _sensor.Radio.Phy;

    private SimTime ReadingDue => _life.Readings is { Count: > 0 } readings ? readings.Peek().Made : SimTime.Never;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Execute(SensorStep step)
    {
        if (step.Kind == SensorStepKind.Sample)
            _sensor.UpdateSample(step.LatestBroadcast, step.End);
        else if (step.Kind == SensorStepKind.ReportFinalState)
            _sensor.ReportFinalState(step.LatestBroadcast, step.End);
        else
            RunProtocol(step);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasLatest(SensorStep step) => _sensor.Deliveries.Has(step.LatestBroadcast);

    /// <summary>
    /// Runs a step that calls the protocol. An exception in it is a result of the run, and stops this sensor.
    /// </summary>
    private void RunProtocol(SensorStep step)
    {
        bool isNew = step.Kind == SensorStepKind.Create;
        ulong hashBefore = isNew ? 0 : Account.Hash;
        if (_region.IdleReceivers is not null)
            _nextDue = SimTime.Min(_otherDue, Phy!.NextDue);
        SimTime dueBefore = _nextDue;
        try
        {
            if (isNew)
                _life.Start();
            else if (step.Kind == SensorStepKind.Run)
                RunWindow(step);
            else if (Protocol is CommandProtocol proxy)
                Resume(step, proxy);
        }
        catch (ProtocolFailure failure)
        {
            Account.Report(failure.Kind, name: failure.Message, text: failure.Trace);
            StopAfterFailure();
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            string summary = $"{exception.GetType().Name}: {exception.Message}";
            Account.Report(SensorEventKind.ProtocolThrew, name: summary, text: exception.StackTrace);
            StopAfterFailure();
        }

        _region.Report.Digest += Account.Hash - hashBefore;
        _region.Samples.Set(_slot, HasLatest(step), Account.Battery);
        if (_region.IdleReceivers is { } idle)
        {
            idle.Set(_slot, Protocol is not null && _sensor.Radio.IsOn ? Phy : null);
            _region.Wakeups.Set(_slot, _otherDue);
            _region.Wakeups.SetPhyDue(_slot, Phy!.NextDue);
        }
        else if (_nextDue != dueBefore)
        {
            _region.Wakeups.Set(_slot, _nextDue);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunWindow(SensorStep step)
    {
        if (step.Command is { } command)
            Apply(command, step.LatestBroadcast);

        ReadOnlySpan<int> copies = _region.Inboxes.CopiesFor(_slot);
        int taken = _suitsFastReception ? ReceiveFast(copies) : 0;
        if (taken < copies.Length || _nextDue < step.End || _region.IsSuspended)
            RunFrom(taken, step.End);
    }

    private void Resume(SensorStep step, CommandProtocol proxy)
    {
        _region.Report.Routes.LastCopy = _region.Suspensions[_slot].LastCopy;
        if (step.Kind == SensorStepKind.Answer)
        {
            _region.Command!.Answer(proxy);
            return;
        }

        Suspension stopped = _region.Suspensions[_slot];
        _region.Suspensions[_slot] = default;
        proxy.FinishHandler();
        AfterEvent();
        if (stopped.OwesListening)
        {
            Account.PayForListening(Phy!.TakeListeningTime());
            AfterEvent();
        }

        if (stopped.OwesInjection)
            Inject(step.Command!);
        RunFrom(stopped.NextCopy, step.End);
    }

    /// <summary>Runs the rest of the window, or as much of it as comes before a suspension.</summary>
    private void RunFrom(int firstCopy, SimTime end)
    {
        ReadOnlySpan<Transmission> transmissions = _region.Inboxes.Transmissions;
        ReadOnlySpan<int> copies = _region.Inboxes.CopiesFor(_slot);
        int i = firstCopy;
        for (; i < copies.Length; i++)
        {
            ref readonly Transmission copy = ref transmissions[copies[i]];
            if (_nextDue < copy.Arrival)
                RunEventsBefore(copy.Arrival);
            if (_region.IsSuspended)
                break;
            if (Phy is not { } phy)
            {
                if (FrameReception.Run(_region, _sensor, Protocol, copy, level: null))
                    AfterEvent();
                continue;
            }

            bool isListening = Protocol is not null && _sensor.Radio.IsListeningFor(copy.Header);
            phy.BeginReception(copy, _region.Inboxes.LinkOf(_slot, i), _region.Conditions, isListening);
            UpdateNextDue();
        }

        if (_nextDue < end)
            RunEventsBefore(end);
        if (_region.IsSuspended)
        {
            _region.Suspensions[_slot].NextCopy = i;
            _region.Suspensions[_slot].LastCopy = _region.Report.Routes.LastCopy;
            _region.Command!.Next.IsSuspended = false;
        }
    }

    /// <summary>Returns how many copies it took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ReceiveFast(ReadOnlySpan<int> copies)
    {
        if (Protocol is not { } protocol || _sensor.Clock is not null || _region.TracesCopies)
            return 0;
        int taken = FastReception.Run(
            _sensor,
            protocol,
            _region.Report.Counters,
            _region.Inboxes.Transmissions,
            copies
        );
        if (Account.IsLow || !_sensor.Radio.IsOnAndUntracked)
            AfterEvent();
        else
            _nextDue = _sensor.Timers.NextDue;
        return taken;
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunDueEvent(SimTime now, ref int timersAtThisInstant)
    {
        if (Phy is { } phy && phy.NextDue == now)
        {
            RunPhy(phy, now);
        }
        else if (_sensor.Radio.MacDue == now)
        {
            _sensor.Radio.RunMac(ref Account);
        }
        else if (_sensor.Radio.ResultDue == now)
        {
            Protocol!.OnSendCompleted(_sensor.Radio.TakeResult());
        }
        else if (ReadingDue == now)
        {
            Reading reading = _life.Readings!.Dequeue();
            _region.Report.Readings!.Make(reading);
            Protocol!.OnReading(reading);
        }
        else
        {
            ProtocolContract.CheckTimerCount(++timersAtThisInstant);
            Protocol!.OnTimer(_sensor.Timers.TakeNext());
        }
    }

    private void RunPhy(PhyLayer phy, SimTime now)
    {
        if (phy.EventDue == now)
        {
            phy.RunEvent(now, _region.Conditions);
        }
        else
        {
            phy.TakeNext(out Reception reception);
            bool wasListening = FrameReception.Run(_region, _sensor, Protocol, reception.Copy, reception.Level);
            if (wasListening && _region.PhyConfig.SendsTrains)
                AfterEvent();
        }

        // Only a radio that sleeps pays for listening.
        if (!_region.PhyConfig.SendsTrains)
            return;
        if (_region.IsSuspended)
            _region.Suspensions[_slot].OwesListening = true;
        else
            Account.PayForListening(phy.TakeListeningTime());
    }

    /// <summary>
    /// Applies what the first window after a horizon brings: faults, a boot, an injected broadcast and readings.
    /// </summary>
    private void Apply(Advance command, int latestBroadcast)
    {
        _life.Apply(command, latestBroadcast);
        AfterEvent();

        if (_life.TryBoot())
            AfterEvent();

        if (_region.IsSuspended)
            _region.Suspensions[_slot].OwesInjection = true;
        else
            Inject(command);
    }

    private void Inject(Advance command)
    {
        if (_life.TryOriginate(command))
            AfterEvent();
    }

    /// <summary>
    /// The battery is checked after a handler, not within it, so that a relay can spend its last energy on forwarding.
    /// </summary>
    private void AfterEvent()
    {
        if (_region.IsSuspended)
        {
            // The handler has not run yet. With nothing due, every loop over events ends.
            _nextDue = SimTime.Never;
            return;
        }

        Account.CheckBattery();
        if (Account.IsDead && Protocol is not null)
            _life.Stop();
        UpdateNextDue();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UpdateNextDue()
    {
        SimTime timerDue = _sensor.Timers.NextDue;
        if (_sensor.Clock is { } clock)
            timerDue = SimTime.Max(clock.ToTrue(timerDue), Account.Now);
        _otherDue = SimTime.Min(SimTime.Min(timerDue, Account.NextBatteryThreshold), _sensor.Radio.NextDue);
        if (_life.Readings is not null)
            _otherDue = SimTime.Min(_otherDue, ReadingDue);
        _nextDue = SimTime.Min(_otherDue, Phy?.NextDue ?? SimTime.Never);
    }

    private void StopAfterFailure()
    {
        _life.Stop();
        _nextDue = SimTime.Never;
        _otherDue = SimTime.Never;
    }
}
