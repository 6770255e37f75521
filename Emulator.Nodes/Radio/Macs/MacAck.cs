using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Radio.Macs;

/// <summary>The acknowledgement of IEEE 802.15.4. It counts as a control frame, and no protocol sees it.</summary>
internal sealed record MacAck : Frame
{
    private static readonly FrameMeasure Measure = new(
        Ieee802154.AckBytes,
        0,
        FrameKind.OfRecord(typeof(MacAck)).NameHash
    );

    public static MacAck Instance { get; } = new();

    public static OutgoingFrame For(SensorId sender, int sequence) =>
        new(Instance, Measure, new MacHeader(MacFrameType.Ack, sender, sequence));
}
