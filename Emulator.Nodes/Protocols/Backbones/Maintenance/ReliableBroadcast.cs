using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// <c>reliable: true</c> on a lossless radio, until <see cref="LocalRepair"/> takes over. A sensor that learns of a
/// gap, from a later broadcast or from a pulse, requests it from the relays around it a bounded number of times.
/// </summary>
internal sealed class ReliableBroadcast(Sensor sensor, JitterQueue queue, BroadcastCache cache)
{
    /// <summary>Requests after each sign of a gap.</summary>
    private const int MaxRequests = 10;

    private int _requestsLeft;

    /// <summary>This sensor has learnt that a broadcast exists, which may show a gap.</summary>
    public void CheckForGaps()
    {
        if (sensor.IsSource || !cache.Gaps.Any())
            return;
        _requestsLeft = MaxRequests;
        Wait();
    }

    public void Hear(MaintenanceFrame frame, bool isRelay)
    {
        if (frame is Pulse pulse && pulse.Beat.Broadcast >= cache.Newest)
        {
            cache.LearnOf(pulse.Beat.Broadcast, sensor.Now);
            CheckForGaps();
        }

        foreach (int number in frame is Request request && isRelay ? request.Broadcasts : [])
        {
            // A copy that has only just gone out may yet answer this request.
            if (cache.Find(number) is not { } packet || cache.TimeSinceLastCopy(number) < queue.HopTime)
                continue;
            cache.Add(packet);
            sensor.Count("broadcasts_resent");
            queue.Send(new Data(packet.Broadcast));
        }
    }

    public void OnTimer()
    {
        if (!cache.Gaps.Any() || _requestsLeft-- <= 0)
            return;
        queue.Send(new Request([.. cache.Gaps]));
        Wait();
    }

    /// <summary>Random, so that one sensor's request can serve its neighbours too.</summary>
    private void Wait() =>
        sensor.SetTimer(TimerIds.Request, (queue.HopTime * 2) + queue.RandomDelay(queue.HopTime * 8));
}
