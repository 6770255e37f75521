using Emulator.Nodes.Api;

namespace Emulator.Nodes.Frames;

/// <summary>A frame that a protocol has transmitted and that is not yet on the air.</summary>
/// <param name="Frame">What is sent.</param>
/// <param name="Measure">Its size and hash.</param>
/// <param name="Header">How it is sent.</param>
/// <param name="Transmissions">How many times it has been on the air already.</param>
internal readonly record struct OutgoingFrame(
    Frame Frame,
    FrameMeasure Measure,
    MacHeader Header = default,
    int Transmissions = 0
)
{
    public FrameClass Class => Measure.Broadcast != 0 ? FrameClass.Data : FrameClass.Control;
}
