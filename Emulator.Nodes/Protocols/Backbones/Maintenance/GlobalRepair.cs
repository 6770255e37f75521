using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// The last resort on a lossless radio, where batteries have given out or a backbone has never worked. A sensor that
/// misses a beat asks its relays. If none answers it is stranded, and calls once an interval for a neighbour that the
/// backbone does reach. That neighbour then asks the source for an election.
/// </summary>
internal sealed class GlobalRepair(Sensor sensor, JitterQueue queue, Heartbeat heartbeat, bool repairs)
{
    /// <summary>With a fifth of all frames lost, a working relay is missed so often once in 200,000 times.</summary>
    private const int MaxTries = 12;

    private int _tries;

    /// <summary>A beat has come, or none can be expected just now, as after a boot or in an election.</summary>
    public void Postpone()
    {
        _tries = 0;
        if (!sensor.IsSource)
            sensor.SetTimer(TimerIds.Overdue, heartbeat.Timeout);
    }

    public void Hear(SensorId sender, MaintenanceFrame frame, bool isRelay)
    {
        switch (frame)
        {
            case Missing missing when heartbeat.Last.IsAfter(missing.Last) && heartbeat.IsReached && sensor.IsAble:
                if (isRelay)
                    queue.Send(new Pulse(heartbeat.Last));
                else if (missing.IsStranded)
                    queue.Send(new Help(sender));
                break;
            case Help help when help.To == sensor.Id && _tries > MaxTries:
                queue.Send(new Accept(sender));
                break;
        }
    }

    public void OnOverdue()
    {
        bool isStranded = ++_tries > MaxTries;
        if (!isStranded || repairs)
            queue.Send(new Missing(heartbeat.Last, isStranded));

        // Ever more slowly, because the relay may itself be waiting for one that is waiting.
        var longest = new SimTime(sensor.TrafficInterval.Microseconds / 32);
        SimTime pause = SimTime.Max(queue.HopTime * 2, SimTime.Min(queue.HopTime * (8 * _tries), longest));
        if (!isStranded)
            sensor.SetTimer(TimerIds.Overdue, pause + queue.RandomDelay(pause));
        else if (repairs)
            sensor.SetTimer(TimerIds.Overdue, SimTime.Max(sensor.TrafficInterval, queue.HopTime * 100));
    }
}
