using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// The source's signs of life. Broadcasts are the heartbeat, so a settled network sends no control frame. If the
/// application skips one, the source sends a pulse in its place.
/// </summary>
internal sealed class Heartbeat(Sensor sensor, JitterQueue queue, bool isNeeded)
{
    public SimTime HeardAt { get; private set; }

    /// <summary>The latest beat that this sensor knows of.</summary>
    public Beat Last { get; private set; }

    /// <summary>On a lossless radio, how long after one beat the next is overdue.</summary>
    public SimTime Timeout =>
        sensor.TrafficInterval + SimTime.Max(new SimTime(sensor.TrafficInterval.Microseconds / 4), queue.HopTime * 20);

    public bool IsReached => sensor.IsSource || sensor.Now - HeardAt <= Timeout;

    /// <summary>How much later than a broadcast a pulse leaves the source. It must come before it is overdue.</summary>
    private SimTime PulseDelay =>
        new(
            1
                + (
                    queue.IsLossy
                        ? (long)(sensor.TrafficInterval.Microseconds * queue.Tuning.RepairDelay / 8)
                        : sensor.TrafficInterval.Microseconds / 10
                )
        );

    /// <summary>
    /// This sensor has got a new broadcast, or the source has sent one. Returns false for an old one.
    /// </summary>
    public bool RecordBroadcast(Broadcast broadcast)
    {
        if (broadcast.Number < Last.Broadcast)
            return false;
        Record(broadcast.Number > Last.Broadcast ? new Beat(broadcast.Number, 0) : Last);
        return true;
    }

    /// <summary>Returns whether the beat is new. A relay passes a new one on.</summary>
    public bool Hear(Beat beat, bool isRelay)
    {
        if (!beat.IsAfter(Last) || sensor.IsSource)
            return false;
        Record(beat);
        if (isRelay)
            queue.Send(new Pulse(beat));
        return true;
    }

    /// <summary>
    /// At the source: the application has skipped a broadcast, which sensors must not take for a fault.
    /// </summary>
    public void OnSkippedBroadcast(bool canSend)
    {
        if (canSend)
        {
            Last = Last with { SkippedIntervals = Last.SkippedIntervals + 1 };
            queue.Send(new Pulse(Last));
        }

        sensor.SetTimer(TimerIds.Pulse, sensor.TrafficInterval);
    }

    private void Record(Beat beat)
    {
        Last = beat;
        HeardAt = sensor.Now;
        if (sensor.IsSource && isNeeded)
            sensor.SetTimer(TimerIds.Pulse, sensor.TrafficInterval + PulseDelay);
    }
}
