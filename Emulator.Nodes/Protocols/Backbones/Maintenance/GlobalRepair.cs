using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// Repair by a new election, on a lossless radio where batteries have run out or a backbone has never worked. A sensor
/// that misses a beat asks its relays. If none answers it is "stranded", and calls once an interval for a neighbour
/// that the backbone does reach. That neighbour then asks the source for an election.
/// </summary>
internal sealed class GlobalRepair(Sensor sensor, JitterQueue queue, Heartbeat heartbeat, bool repairs)
{
    /// <summary>With a fifth of all frames lost, a working relay is missed this often once in 200,000 times.</summary>
    private const int MaxTries = 12;

    private int _tries;

    private bool IsStranded => _tries > MaxTries;

    /// <summary>Restarts the timeout: a beat has come, or none can be expected, as during an election.</summary>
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
            case Help help when help.To == sensor.Id && IsStranded:
                queue.Send(new Accept(sender));
                break;
        }
    }

    public void OnOverdue()
    {
        _tries++;
        if (IsStranded && !repairs)
            return;
        queue.Send(new Missing(heartbeat.Last, IsStranded));
        if (IsStranded)
        {
            sensor.SetTimer(TimerIds.Overdue, SimTime.Max(sensor.TrafficInterval, queue.HopTime * 100));
            return;
        }

        // Linear backoff, because the relay may itself be waiting for a relay further up.
        var maxWait = new SimTime(sensor.TrafficInterval.Microseconds / 32);
        SimTime wait = SimTime.Max(queue.HopTime * 2, SimTime.Min(queue.HopTime * (8 * _tries), maxWait));
        sensor.SetTimer(TimerIds.Overdue, wait + queue.RandomDelay(wait));
    }
}
