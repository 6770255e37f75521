using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// Tracks the source's heartbeat. Each broadcast is a beat, so a settled network sends no control frame. If the
/// application skips a broadcast, the source sends a <see cref="Pulse"/> in its place.
/// </summary>
internal sealed class Heartbeat(Sensor sensor, JitterQueue queue, bool sendsPulses)
{
    private SimTime _heardAt;

    /// <summary>The latest beat that this sensor knows of.</summary>
    public Beat Last { get; private set; }

    /// <summary>Whether broadcasts may start anywhere, so that the source too must receive them.</summary>
    public bool HasManyOrigins { get; } = sensor.TrafficPattern == TrafficPattern.Broadcast;

    /// <summary>Whether every broadcast starts here.</summary>
    public bool IsOnlyOrigin => sensor.IsSource && !HasManyOrigins;

    public SimTime NextBeatAt => _heardAt + sensor.TrafficInterval;

    /// <summary>On a lossless radio, how long after one beat the next is overdue.</summary>
    public SimTime Timeout =>
        sensor.TrafficInterval + SimTime.Max(new SimTime(sensor.TrafficInterval.Microseconds / 4), queue.HopTime * 20);

    /// <summary>Whether the backbone still reaches this sensor.</summary>
    public bool IsReached => sensor.IsSource || sensor.Now - _heardAt <= Timeout;

    /// <summary>How much later than the skipped broadcast a pulse leaves. It must arrive before the timeout.</summary>
    private SimTime PulseDelay
    {
        get
        {
            long interval = sensor.TrafficInterval.Microseconds;

            // Another origin's broadcast needs time to get here.
            double share = HasManyOrigins ? 6 : 1;
            long delay = queue.IsLossy ? (long)(interval * queue.Tuning.RepairDelay * share / 8) : interval / 10;
            return new SimTime(delay + 1);
        }
    }

    /// <summary>The first broadcast from elsewhere may never come, and only a pulse would show that.</summary>
    public void OnBoot()
    {
        if (HasManyOrigins && sensor.IsSource)
            Record(Last);
    }

    /// <summary>Records a broadcast that was received or originated. Returns false if a later one is known.</summary>
    public bool RecordBroadcast(Broadcast broadcast)
    {
        if (broadcast.Number < Last.Broadcast)
            return false;
        Record(broadcast.Number > Last.Broadcast ? new Beat(broadcast.Number, 0) : Last);
        return true;
    }

    /// <summary>Records a beat without a broadcast, and returns whether it is new. A relay passes it on.</summary>
    public bool Hear(Beat beat, bool isRelay)
    {
        if (!beat.IsAfter(Last) || sensor.IsSource)
            return false;
        Record(beat);
        if (isRelay)
            queue.Send(new Pulse(beat));
        return true;
    }

    /// <summary>Whether a pulse shows that its sender has missed a broadcast which came here some time ago.</summary>
    public bool IsStale(Pulse pulse) =>
        HasManyOrigins && pulse.Beat.Broadcast < Last.Broadcast && sensor.Now - _heardAt > queue.DataHopTime * 4;

    /// <summary>Sends a pulse from the source, so that sensors do not take the silence for a fault.</summary>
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
        _heardAt = sensor.Now;
        if (sensor.IsSource && sendsPulses)
            sensor.SetTimer(TimerIds.Pulse, sensor.TrafficInterval + PulseDelay);
    }
}
