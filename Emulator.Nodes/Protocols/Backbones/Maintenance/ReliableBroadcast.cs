using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// NACK-based recovery for <c>reliable: true</c> on a lossless radio, until <see cref="LocalRepair"/> takes over. A
/// sensor that learns of a gap, from a later broadcast or from a pulse, requests it from the relays in range.
/// </summary>
internal sealed class ReliableBroadcast(Sensor sensor, JitterQueue queue, BroadcastCache cache)
{
    /// <summary>The limit on requests after each sign of a gap.</summary>
    private const int MaxRequests = 10;

    private int _requestsLeft;

    /// <summary>Call this on learning that a broadcast exists, since that may show a gap.</summary>
    public void CheckForGaps()
    {
        if (sensor is { IsSource: true, TrafficPattern: TrafficPattern.SourceBroadcast } || !cache.Gaps.Any())
            return;
        _requestsLeft = MaxRequests;
        ScheduleRequest();
    }

    public void Hear(MaintenanceFrame frame, bool isRelay)
    {
        if (frame is Pulse pulse && pulse.Beat.Broadcast >= cache.Newest)
        {
            cache.LearnOf(pulse.Beat.Broadcast, sensor.Now);
            CheckForGaps();
        }
        else if (frame is Request request && isRelay)
        {
            foreach (int number in request.Broadcasts)
                Resend(number);
        }
    }

    public void OnTimer()
    {
        if (_requestsLeft <= 0 || !cache.Gaps.Any())
            return;
        _requestsLeft--;
        queue.Send(new Request([.. cache.Gaps]));
        ScheduleRequest();
    }

    private void Resend(int number)
    {
        // A copy that has only just gone out may yet answer this request.
        if (cache.Find(number) is not { } packet || cache.TimeSinceLastCopy(number) < queue.HopTime)
            return;
        cache.Add(packet);
        sensor.Count("broadcasts_resent");
        queue.Send(new Data(packet.Broadcast));
    }

    /// <summary>The wait is random, so that one sensor's request can serve its neighbours too.</summary>
    private void ScheduleRequest() =>
        sensor.SetTimer(TimerIds.Request, (queue.HopTime * 2) + queue.RandomDelay(queue.HopTime * 8));
}
