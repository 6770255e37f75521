using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Misbehaving;

internal sealed record Numbers(ImmutableArray<int> Items) : Frame;

/// <summary>Keeps frames in a set, although the array in them compares by reference.</summary>
internal sealed class FrameSetProtocol(Sensor sensor) : Protocol(sensor)
{
    private readonly HashSet<Frame> _seen = [];

    public override void OnOriginate(Broadcast broadcast)
    {
        var frame = new Numbers([1, 2, 3]);
        Sensor.Transmit(frame);
        Sensor.Transmit(frame);
    }

    public override void OnFrame(SensorId sender, Frame frame) => Sensor.Count(_seen.Add(frame) ? "new" : "seen");
}
