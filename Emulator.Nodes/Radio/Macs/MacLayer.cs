using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;

namespace Emulator.Nodes.Radio.Macs;

/// <summary>What a MAC wants done with a frame now.</summary>
internal enum MacAction
{
    /// <summary>The MAC keeps the frame until <see cref="MacLayer.NextDue"/>.</summary>
    Wait,
    Transmit,
    Drop,
}

/// <summary>
/// One sensor's medium access control: it decides when each frame goes on the air. To add a MAC, derive from this class
/// or from <see cref="QueuedMac"/>, and add a line to <see cref="MacModel.For"/>.
/// </summary>
internal abstract class MacLayer
{
    /// <summary>When <see cref="OnDue"/> must next be called.</summary>
    public SimTime NextDue { get; protected set; } = SimTime.Never;

    /// <summary>Takes a frame from the protocol.</summary>
    public abstract MacAction Accept(in OutgoingFrame frame, SimTime now);

    /// <summary>Decides on the frame whose wait has ended.</summary>
    /// <param name="now">Equal to <see cref="NextDue"/>.</param>
    /// <param name="channelBusyUntil">
    /// The end of the last signal to have reached this sensor, for carrier sense.
    /// </param>
    public abstract (MacAction Action, OutgoingFrame Frame) OnDue(SimTime now, SimTime channelBusyUntil);

    /// <summary>Forgets all waiting frames, and returns them.</summary>
    public abstract OutgoingFrame[] Clear();
}
