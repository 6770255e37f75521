using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>
/// A receiver under low-power listening. A train is one long signal, and a channel check is an event only if there is a
/// train to find. The receiver then stays awake for the next whole copy, and sleeps again whether or not it survives.
/// </summary>
internal sealed class LplPhy(SensorId self, int slot, int noiseLevel, PhyContext context)
    : LockingPhy(self, slot, noiseLevel, context)
{
    private readonly SimTime _firstCheck = new(
        (long)(context.Rng.CheckPhase.Uniform(self.Index, 0) * context.Config.CheckInterval.Microseconds)
    );

    // The trains that this sensor has had no chance to receive yet, in order of arrival.
    private readonly List<Train> _trains = [];
    private SimTime _awakeSince = SimTime.Never;
    private SimTime _giveUpAt;
    private SimTime _transmittingUntil;
    private SimTime _listeningTime;

    private bool IsAwake => _awakeSince != SimTime.Never;

    public override void BeginReception(
        in Transmission signal,
        LinkState link,
        in ChannelConditions conditions,
        bool isListening
    )
    {
        SimTime now = signal.Arrival;
        if (LockEnd <= now)
            RunEvent(now, conditions);
        if (signal.Header.Type == MacFrameType.TrainEnd)
            EndTrain(signal.Sender, now);
        else if (LossModel.IsOnAir(signal))
            BeginSignal(signal, link, conditions, isListening);
        else if (!link.IsInterferenceOnly)
            Miss(signal, link, isListening ? CopyOutcome.Lost : CopyOutcome.Asleep, now);
        Schedule(now);
    }

    public override void BeginTransmission(SimTime now, SimTime end, in ChannelConditions conditions)
    {
        if (IsLocked)
            CountMiss(Locked, conditions, now, Self);
        Sleep(now);
        _transmittingUntil = end;
        Schedule(now);
    }

    public override void EndTransmission(SimTime now) => _transmittingUntil = now;

    public override bool IsChannelClear(SimTime now) =>
        !Log.HasCarrierAfter(now - Ieee802154.CcaDuration) && IsBelowCcaThreshold(now);

    public override void RunEvent(SimTime now, in ChannelConditions conditions)
    {
        if (IsLocked && !Log.Covers(Locked.Signal.Sender, now))
        {
            // The train ended after its link had grown weak, so only the log was told.
            SleepThrough(Locked, now);
            MissTrainsAt(_awakeSince, conditions, now, Locked.Signal.Sender);
            Sleep(now);
        }
        else if (IsLocked)
        {
            // A copy that is received has its own price.
            SimTime airtime = Ieee802154.Airtime(Locked.Signal.Bytes);
            SensorId sender = Locked.Signal.Sender;
            bool isReceived = Decode(conditions);
            MissTrainsAt(_awakeSince, conditions, now, sender);
            Sleep(isReceived ? now - airtime : now);
        }
        else if (IsAwake || TryWake(now, conditions))
        {
            Listen(now, conditions);
        }

        Schedule(now + new SimTime(1));
    }

    public override SimTime TakeListeningTime()
    {
        SimTime time = _listeningTime;
        _listeningTime = SimTime.Zero;
        return time;
    }

    public override void Clear(SimTime now)
    {
        base.Clear(now);
        Sleep(now);
        DropTrains(now, static (_, _) => true);
    }

    private void BeginSignal(in Transmission signal, LinkState link, in ChannelConditions conditions, bool isListening)
    {
        SimTime length = Context.Config.SignalLength(signal.Header.Type, signal.Bytes);
        var frame = new Incoming(signal, link, Sense(signal, link, length));
        if (frame.Power == 0)
            return;
        if (!isListening || (signal.Header.Type == MacFrameType.Ack && signal.Header.Destination != Self))
            SleepThrough(frame, signal.Arrival);
        else if (signal.Header.Type != MacFrameType.Ack)
            _trains.Add(new Train(frame, signal.Arrival + length));
        else if (!TryLock(frame, signal.Arrival))
            CountMiss(frame, conditions, signal.Arrival, Interferer(signal, signal.Arrival, signal.Arrival));
    }

    private void EndTrain(SensorId sender, SimTime now)
    {
        Log.Truncate(sender, now);
        DropTrains(now, (train, now) => train.Frame.Signal.Sender == sender && train.End > now);
        if (!IsLocked || Locked.Signal.Sender != sender)
            return;
        SleepThrough(Locked, now);
        Unlock();
    }

    /// <summary>The channel check, which a sensor skips while it is sending.</summary>
    private bool TryWake(SimTime now, in ChannelConditions conditions)
    {
        DropTrains(now, static (train, now) => train.End <= now);
        if (now < _transmittingUntil)
            MissTrainsAt(now, conditions, now, Self);
        if (_trains.Count == 0)
            return false;
        _awakeSince = now;
        _giveUpAt = now + SimTime.Max(LowPowerListening.MaxListen, _trains.Max(train => train.Period));
        return true;
    }

    private void Listen(SimTime now, in ChannelConditions conditions)
    {
        for (int i = 0; i < _trains.Count; i++)
        {
            if (_trains[i].NextCopy(now) == now && TryLock(_trains[i].Frame, now))
            {
                _trains.RemoveAt(i);
                return;
            }
        }

        if (now < _giveUpAt)
            return;
        MissTrainsAt(_awakeSince, conditions, now, interferer: null);
        Sleep(now);
    }

    /// <summary>Gives up the trains that were on the air at a check. They will have ended by the next.</summary>
    private void MissTrainsAt(SimTime check, in ChannelConditions conditions, SimTime now, SensorId? interferer)
    {
        if (check == SimTime.Never)
            return;
        for (; _trains.Count > 0 && _trains[0].Frame.Signal.Arrival <= check; _trains.RemoveAt(0))
        {
            Incoming frame = _trains[0].Frame;
            CountMiss(frame, conditions, now, interferer ?? Interferer(frame.Signal, now, now));
        }
    }

    /// <summary>Forgets trains that this sensor has slept through.</summary>
    private void DropTrains(SimTime now, Func<Train, SimTime, bool> isOver)
    {
        for (int i = _trains.Count - 1; i >= 0; i--)
        {
            if (!isOver(_trains[i], now))
                continue;
            SleepThrough(_trains[i].Frame, now);
            _trains.RemoveAt(i);
        }
    }

    private void Sleep(SimTime now)
    {
        if (IsAwake)
            _listeningTime += now - _awakeSince;
        _awakeSince = SimTime.Never;
        Unlock();
    }

    /// <summary>Finds the first event that is not before that time.</summary>
    private void Schedule(SimTime from)
    {
        if (IsLocked || (!IsAwake && _trains.Count == 0))
        {
            EventDue = LockEnd;
        }
        else if (!IsAwake)
        {
            EventDue = LowPowerListening.NextInSeries(_firstCheck, Context.Config.CheckInterval, from);
        }
        else
        {
            EventDue = SimTime.Max(_giveUpAt, from);
            foreach (Train train in _trains)
                EventDue = SimTime.Min(EventDue, train.NextCopy(from));
        }
    }

    private readonly record struct Train(Incoming Frame, SimTime End)
    {
        public SimTime Period => LowPowerListening.Period(Frame.Signal.Bytes);

        public SimTime NextCopy(SimTime from) =>
            LowPowerListening.NextInSeries(Frame.Signal.Arrival, Period, from) is var start && start < End
                ? start
                : SimTime.Never;
    }
}
