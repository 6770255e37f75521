using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>The IEEE 802.15.4 receiver of the SINR model, when it never sleeps.</summary>
internal sealed class SinrPhy(SensorId self, int slot, int noiseLevel, PhyContext context)
    : LockingPhy(self, slot, noiseLevel, context)
{
    // The end of a transmission and of the turnaround after it.
    private SimTime _listeningFrom;

    // The end of a frame that holds the receiver but is known to be lost, and so needs no event.
    private SimTime _lostFrameEnd;

    // The start and power of the last frame that took hold of the receiver.
    private (SimTime Since, long Power) _held;

    public override void BeginReception(
        in Transmission signal,
        LinkState link,
        in ChannelConditions conditions,
        bool isListening
    )
    {
        if (LockEnd <= signal.Arrival)
            RunEvent(signal.Arrival, conditions);
        long power = Sense(signal, link, Ieee802154.Airtime(signal.Bytes));
        if (power == 0)
            return;

        SimTime now = signal.Arrival;
        if (now == _held.Since && power > _held.Power)
            YieldTo(signal.Sender, now, conditions);
        bool isFree = now >= _listeningFrom && now >= _lostFrameEnd;
        if (!isListening)
        {
            Miss(signal, link, CopyOutcome.Asleep, now);
        }
        else if (IsLostAlone(signal, link, power, conditions))
        {
            Miss(signal, link, CopyOutcome.Lost, now);
            if (isFree && CanLock(power, now))
            {
                _lostFrameEnd = now + Ieee802154.Airtime(signal.Bytes);
                _held = (now, power);
            }
        }
        else if (isFree && TryLock(new Incoming(signal, link, power), now))
        {
            EventDue = LockEnd;
            _held = (now, power);
        }
        else
        {
            Miss(signal, link, CopyOutcome.Collided, now, now < _listeningFrom ? Self : Interferer(signal, now, now));
        }
    }

    public override void BeginTransmission(SimTime now, SimTime end, in ChannelConditions conditions)
    {
        if (IsLocked)
            CountMiss(Locked, conditions, now, Self);
        Unlock();
        EventDue = SimTime.Never;
        _lostFrameEnd = SimTime.Zero;
        _listeningFrom = end + Ieee802154.Turnaround;
    }

    public override bool IsChannelClear(SimTime now) => !IsLocked && now >= _lostFrameEnd && IsBelowCcaThreshold(now);

    public override void Clear(SimTime now)
    {
        base.Clear(now);
        _lostFrameEnd = SimTime.Zero;
    }

    public override void RunEvent(SimTime now, in ChannelConditions conditions)
    {
        Decode(conditions);
        EventDue = SimTime.Never;
    }

    /// <summary>
    /// Of frames that start in the same microsecond the strongest takes the receiver, as the nearest does where signals
    /// take time to travel. Otherwise the order of the sensors would decide.
    /// </summary>
    private void YieldTo(SensorId sender, SimTime now, in ChannelConditions conditions)
    {
        if (IsLocked)
            CountMiss(Locked, conditions, now, sender);
        Unlock();
        EventDue = SimTime.Never;
        _lostFrameEnd = SimTime.Zero;
    }
}
