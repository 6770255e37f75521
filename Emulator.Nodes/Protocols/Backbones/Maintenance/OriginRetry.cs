using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// Implicit acknowledgement on a lossy radio. An origin's one frame may reach no relay, so it sends the broadcast again
/// until it hears a neighbour forward it.
/// </summary>
internal sealed class OriginRetry(Sensor sensor, JitterQueue queue, Forwarder forwarder)
{
    private const int MaxRetries = 3;

    private Packet _packet;
    private int _retriesLeft;

    public void Watch(in Packet packet)
    {
        _packet = packet;
        _retriesLeft = MaxRetries;
        Wait();
    }

    public void Hear(Broadcast broadcast)
    {
        if (broadcast == _packet.Broadcast)
            sensor.CancelTimer(TimerIds.Echo);
    }

    public void OnTimer()
    {
        forwarder.Transmit(_packet, CopyFlags.None);
        if (--_retriesLeft > 0)
            Wait();
    }

    private void Wait() => sensor.SetTimer(TimerIds.Echo, queue.DataHopTime + queue.RandomDelay(queue.DataHopTime));
}
