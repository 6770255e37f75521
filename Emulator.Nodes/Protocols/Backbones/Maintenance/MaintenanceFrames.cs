using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>The sequence number of a heartbeat: the last broadcast, and the intervals without one since.</summary>
internal readonly record struct Beat(int Broadcast, int SkippedIntervals)
{
    public bool IsAfter(Beat other) =>
        (Broadcast, SkippedIntervals).CompareTo((other.Broadcast, other.SkippedIntervals)) > 0;
}

/// <summary>A control frame between elections. While broadcasts arrive, none of these is sent.</summary>
internal abstract record MaintenanceFrame : Frame;

/// <summary>A beat without a broadcast. Relays pass it on as they would a broadcast.</summary>
internal sealed record Pulse(Beat Beat) : MaintenanceFrame;

/// <summary>Says that nothing has come since that beat. Relays answer, and if it is stranded anyone does.</summary>
internal sealed record Missing(Beat Last, bool IsStranded) : MaintenanceFrame;

/// <summary>Tells a stranded sensor that the backbone reaches the sender, which could relay.</summary>
internal sealed record Help(SensorId To) : MaintenanceFrame;

/// <summary>Answers a <see cref="Help"/>. The link is symmetric, so a new backbone would reach the sender.</summary>
internal sealed record Accept(SensorId To) : MaintenanceFrame;

/// <summary>Asks the source to replace the backbone of that beat. It is flooded, as that one may be broken.</summary>
internal sealed record RebuildDue(Beat Beat) : MaintenanceFrame;

/// <summary>
/// Floods the news that an election has settled. Only the source's own broadcasts would otherwise say so, so it is sent
/// where traffic starts elsewhere.
/// </summary>
internal sealed record Settled(long Election) : Frame;

/// <summary>Asks the relays in range to send these broadcasts again.</summary>
internal sealed record Request(ImmutableArray<int> Broadcasts) : MaintenanceFrame;
