using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>
/// A PHY that locks on to one frame at its first bit, never moves to a later one, and decides at the frame's end
/// whether it has survived the other signals.
/// </summary>
internal abstract class LockingPhy(SensorId self, int slot, int noiseLevel, PhyContext context)
    : PhyLayer(self, context)
{
    private readonly SignalLog[] _logs = context.Logs;
    private Incoming _locked;

    /// <summary>The end of the frame that the receiver is locked on to, if there is one.</summary>
    protected SimTime LockEnd { get; private set; } = SimTime.Never;

    protected bool IsLocked => LockEnd != SimTime.Never;

    protected ref readonly Incoming Locked => ref _locked;

    protected ref SignalLog Log => ref _logs[slot];

    private long Noise { get; } = context.ErrorModel.PowerOf(noiseLevel);

    public override void Clear(SimTime now)
    {
        base.Clear(now);
        if (IsLocked)
            SleepThrough(_locked, now);
        Unlock();
    }

    /// <summary>Logs a signal, and returns its power if it is strong enough to lock on to, and otherwise 0.</summary>
    protected long Sense(in Transmission signal, LinkState link, SimTime length)
    {
        ErrorModel model = Context.ErrorModel;
        long power = model.PowerOf(link.Level - signal.Header.Attenuation);
        bool isCarrier = !link.IsInterferenceOnly && model.CanLock(power, Noise, interference: 0);
        Log.Add(
            new SignalLog.Signal(signal.Arrival, signal.Arrival + length, power, signal.Sender, isCarrier),
            keepFrom: signal.Arrival - Ieee802154.CcaDuration
        );
        return isCarrier ? power : 0;
    }

    protected bool IsBelowCcaThreshold(SimTime now) =>
        Log.PeakPower(now - Ieee802154.CcaDuration, now) < Context.ErrorModel.CcaPower;

    protected bool CanLock(long power, SimTime now) =>
        !IsLocked && Context.ErrorModel.CanLock(power, Noise, Log.PowerAt(now) - power);

    protected bool TryLock(in Incoming frame, SimTime now)
    {
        if (!CanLock(frame.Power, now))
            return false;
        _locked = frame;
        Log.LockStart = now;
        LockEnd = now + Ieee802154.Airtime(frame.Signal.Bytes);
        return true;
    }

    /// <summary>Ends the frame that the receiver is locked on to, and returns whether it was received.</summary>
    protected bool Decode(in ChannelConditions conditions)
    {
        double survival = Log.Survival(Context.ErrorModel, _locked.Power, Noise, Log.LockStart, LockEnd);
        bool isReceived = !LossModel.IsLost(_locked.Signal, _locked.Link, conditions, survival);
        SimTime lastBit = LockEnd - new SimTime(1);
        if (isReceived)
            Accept(_locked.Signal, _locked.Link.Level - _locked.Signal.Header.Attenuation, LockEnd, conditions);
        else
            CountMiss(_locked, conditions, LockEnd, Interferer(_locked.Signal, Log.LockStart, lastBit));
        Unlock();
        return isReceived;
    }

    protected void Unlock()
    {
        Log.LockStart = SimTime.Never;
        LockEnd = SimTime.Never;
    }

    /// <summary>Makes the copy's draw without the interference, which tells a loss from a collision.</summary>
    protected bool IsLostAlone(in Transmission signal, LinkState link, long power, in ChannelConditions conditions)
    {
        double hazard = Context.ErrorModel.Hazard(power, Noise, interference: 0, Ieee802154.Airtime(signal.Bytes));
        return LossModel.IsLost(signal, link, conditions, ErrorModel.Survival(hazard));
    }

    protected void CountMiss(in Incoming frame, in ChannelConditions conditions, SimTime now, SensorId? interferer)
    {
        if (IsLostAlone(frame.Signal, frame.Link, frame.Power, conditions))
            Miss(frame.Signal, frame.Link, CopyOutcome.Lost, now);
        else
            Miss(frame.Signal, frame.Link, CopyOutcome.Collided, now, interferer);
    }

    protected void SleepThrough(in Incoming frame, SimTime now) =>
        Miss(frame.Signal, frame.Link, CopyOutcome.Asleep, now);

    /// <summary>Who most disturbed a frame between two times. Only a trace needs to know.</summary>
    protected SensorId? Interferer(in Transmission signal, SimTime from, SimTime until) =>
        Context.Tracer is null ? null : Log.StrongestBesides(signal.Sender, from, until);

    protected readonly record struct Incoming(Transmission Signal, LinkState Link, long Power);
}
