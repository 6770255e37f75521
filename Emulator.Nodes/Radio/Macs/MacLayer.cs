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

    /// <summary>Takes a frame from the protocol, or a unicast to be retried, which goes first.</summary>
    public abstract MacAction Accept(in OutgoingFrame frame, SimTime now);

    /// <summary>Decides on the frame whose wait has ended.</summary>
    /// <param name="now">Equal to <see cref="NextDue"/>.</param>
    /// <param name="isChannelClear">The result of a clear channel assessment that ends now.</param>
    public abstract (MacAction Action, OutgoingFrame Frame) OnDue(SimTime now, bool isChannelClear);

    /// <summary>Holds back the queue while the radio sends an ACK.</summary>
    public virtual void Defer(SimTime until) { }

    /// <summary>Lets the queue go on at that time, because the last frame has ended early.</summary>
    public virtual void Release(SimTime at) { }

    /// <summary>Removes a waiting frame that has never been on the air, and returns whether there was one.</summary>
    public virtual bool Withdraw(int sequence, SimTime now) => false;

    /// <summary>Forgets all waiting frames, and returns them.</summary>
    public abstract OutgoingFrame[] Clear();
}
