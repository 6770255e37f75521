using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// The source's latest sign of life: its last broadcast, and how many intervals it has had nothing to send since.
/// </summary>
internal readonly record struct Beat(int Broadcast, int SkippedIntervals)
{
    public bool IsAfter(Beat other) =>
        (Broadcast, SkippedIntervals).CompareTo((other.Broadcast, other.SkippedIntervals)) > 0;
}

/// <summary>What keeps a backbone working between elections. While broadcasts arrive, none of these is sent.</summary>
internal abstract record MaintenanceFrame : Frame;

/// <summary>This beat has come down the backbone. Relays pass it on as they would a broadcast.</summary>
internal sealed record Pulse(Beat Beat) : MaintenanceFrame;

/// <summary>
/// I have heard nothing since this beat. A stranded sensor has asked its relays in vain, and asks anyone.
/// </summary>
internal sealed record Missing(Beat Last, bool IsStranded) : MaintenanceFrame;

/// <summary>To a stranded sensor: the backbone reaches me, and I could relay.</summary>
internal sealed record Help(SensorId To) : MaintenanceFrame;

/// <summary>To a helper: I hear you too, so a new backbone would reach me.</summary>
internal sealed record Accept(SensorId To) : MaintenanceFrame;

/// <summary>
/// The backbone that carried this beat must be replaced. Everyone passes it on, since that backbone may be broken.
/// </summary>
internal sealed record RebuildDue(Beat Beat) : MaintenanceFrame;

/// <summary>Send these broadcasts again.</summary>
internal sealed record Request(ImmutableArray<int> Broadcasts) : MaintenanceFrame;
