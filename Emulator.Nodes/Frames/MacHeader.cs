using Emulator.Nodes.Api;

namespace Emulator.Nodes.Frames;

internal enum MacFrameType
{
    /// <summary>For everyone in range.</summary>
    Broadcast,

    /// <summary>For one sensor, which acknowledges it.</summary>
    Unicast,
    Ack,

    /// <summary>Not a frame: it tells the listeners that a low-power train has stopped early.</summary>
    TrainEnd,
}

/// <summary>How a frame is sent. The default is to everyone, at full power, with no outcome reported.</summary>
/// <param name="Type">What the receivers' MACs do with it.</param>
/// <param name="Destination">Whom a unicast or an ACK is for.</param>
/// <param name="Sequence">The number of its <see cref="SendId"/>, or 0. An ACK repeats its frame's.</param>
/// <param name="Attenuation">How far under full power it is sent, in hundredths of a decibel.</param>
internal readonly record struct MacHeader(MacFrameType Type, SensorId Destination, int Sequence, int Attenuation = 0)
{
    public bool IsAckFor(SensorId sensor) => Type == MacFrameType.Ack && Destination == sensor;
}
