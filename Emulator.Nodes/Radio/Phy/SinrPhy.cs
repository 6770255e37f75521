using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>The IEEE 802.15.4 receiver of the SINR model, when it never sleeps.</summary>
internal sealed class SinrPhy(SensorId self, int slot, int noiseLevel, PhyContext context) : LockingPhy(self, slot, noiseLevel, context)
{
    // The end of a transmission and of the turnaround after it.
    private SimTime _listeningFrom;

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
        if (power == 0 || !isListening)
            return;

        var frame = new Incoming(signal, link, power);
        if (signal.Arrival >= _listeningFrom && TryLock(frame, signal.Arrival))
            EventDue = LockEnd;
        else
            CountMiss(frame, conditions);
    }

    public override void BeginTransmission(SimTime now, SimTime end, in ChannelConditions conditions)
    {
        if (IsLocked)
            CountMiss(Locked, conditions);
        Unlock();
        EventDue = SimTime.Never;
        _listeningFrom = end + Ieee802154.Turnaround;
    }

    public override bool IsChannelClear(SimTime now) => !IsLocked && IsBelowCcaThreshold(now);

    public override void RunEvent(SimTime now, in ChannelConditions conditions)
    {
        Decode(conditions);
        EventDue = SimTime.Never;
    }
}
