using Emulator.Nodes.Api;

namespace Misbehaving;

internal sealed record Flood(Broadcast Broadcast) : Frame;

/// <summary>Floods, and needlessly returns each broadcast to its sender in an acknowledged frame.</summary>
internal sealed class EchoProtocol(Sensor sensor) : Protocol(sensor)
{
    private int _latest;

    public override void OnOriginate(Broadcast broadcast)
    {
        _latest = broadcast.Number;
        Sensor.Transmit(new Flood(broadcast));
    }

    public override void OnFrame(SensorId sender, Frame frame)
    {
        if (frame is not Flood flood || flood.Broadcast.Number <= _latest)
            return;
        Sensor.Deliver(flood.Broadcast);
        OnOriginate(flood.Broadcast);
        Sensor.Send(flood, sender);
    }
}
