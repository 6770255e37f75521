using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Radio.Tracing;

/// <summary>What one region has traced since it last reported. Each sensor's rows are in order of time.</summary>
internal readonly record struct TraceRows(
    ImmutableArray<TracedTransmission> Transmissions,
    ImmutableArray<TracedReception> Receptions,
    ImmutableArray<TracedDelivery> Deliveries
);

internal enum DropReason
{
    QueueFull,
    ChannelBusy,
    BatteryLow,
    Muted,

    /// <summary>The sensor crashed or died while the frame was in its queue.</summary>
    Stopped,
}

/// <summary>A frame that was handed to the radio, or dropped.</summary>
/// <param name="Order">When, and by whom. A sensor's dropped frames are counted apart from those it sent.</param>
/// <param name="Frame">What it holds.</param>
/// <param name="Bytes">Its size on the air.</param>
/// <param name="Broadcast">The number of the broadcast that it carries, or 0.</param>
/// <param name="Header">Whom it is for.</param>
/// <param name="Dropped">Null if it was sent.</param>
internal readonly record struct TracedTransmission(
    ArrivalOrder Order,
    Frame Frame,
    int Bytes,
    int Broadcast,
    MacHeader Header,
    DropReason? Dropped
)
{
    public string Kind => FrameKind.Of(Frame).Name;
}

internal enum CopyOutcome : byte
{
    Heard,
    Lost,
    Collided,

    /// <summary>The receiver was down or its radio was off, at some time before it had the whole frame.</summary>
    Asleep,
}

/// <summary>What became of one copy of a frame.</summary>
/// <param name="Order">When that was settled, and which frame it is.</param>
/// <param name="Frame">What it holds.</param>
/// <param name="Bytes">Its size on the air.</param>
/// <param name="Broadcast">The number of the broadcast that it carries, or 0.</param>
/// <param name="Header">Whom it is for.</param>
/// <param name="Receiver">The sensor that it reached.</param>
/// <param name="Level">Under the SINR model, its received level in hundredths of a dBm.</param>
/// <param name="Interferer">The sender of the frame that it collided with, which may be the receiver itself.</param>
/// <param name="Outcome">What became of it.</param>
internal readonly record struct TracedReception(
    ArrivalOrder Order,
    Frame Frame,
    int Bytes,
    int Broadcast,
    MacHeader Header,
    SensorId Receiver,
    int Level,
    SensorId? Interferer,
    CopyOutcome Outcome
)
{
    public string Kind => FrameKind.Of(Frame).Name;
}

/// <summary>A sensor's delivery of a broadcast. <paramref name="Latency"/> is null after the deadline.</summary>
internal readonly record struct TracedDelivery(
    SimTime Time,
    SensorId Sensor,
    int Broadcast,
    SimTime? Latency,
    int Hops,
    SensorId Sender
);
