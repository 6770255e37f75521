using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>A frame of local repair. A sensor that hears one uses local repair from then on.</summary>
/// <param name="Sequence">The sender's count of its frames, for link estimates.</param>
internal abstract record RepairFrame(byte Sequence) : Frame;

/// <summary>Holds the data frame of local repair, which is nested so that traces call it <c>data</c> too.</summary>
internal static class Tagged
{
    /// <summary>The backbone number that says that there is no backbone, so everyone forwards.</summary>
    public const long Flood = 0;

    /// <summary>A broadcast, tagged with what local repair needs to know of it.</summary>
    /// <param name="Sequence">The sender's count of its frames.</param>
    /// <param name="Broadcast">The payload.</param>
    /// <param name="Backbone">The election whose relays are to carry it, or <see cref="Flood"/>.</param>
    /// <param name="AgeMs">How long it has been on its way, so that it can expire without a common clock.</param>
    /// <param name="Hops">How many sensors have forwarded it.</param>
    /// <param name="Flags">What kind of copy this is.</param>
    internal sealed record Data(
        byte Sequence,
        Broadcast Broadcast,
        long Backbone,
        long AgeMs,
        int Hops,
        CopyFlags Flags
    ) : RepairFrame(Sequence);
}

[Flags]
internal enum CopyFlags : byte
{
    None = 0,

    /// <summary>The sender will stop sending this copy unless it gets a <see cref="Keep"/>.</summary>
    Retiring = 1,

    /// <summary>It answers a <see cref="Solicit"/>, and the next broadcast will not come this way.</summary>
    Resent = 2,

    /// <summary>The sender was left out of the backbone's election.</summary>
    Unelected = 4,

    /// <summary>It is the sender's last copy of several, or its only one.</summary>
    Last = 8,
}

/// <summary>The NACK of local repair: a broadcast is overdue, or the sender lacks an earlier one.</summary>
/// <param name="Sequence">The sender's count of its frames.</param>
/// <param name="Last">The latest beat that it knows of.</param>
/// <param name="Gaps">The earlier broadcasts that it lacks, under <c>reliable</c>.</param>
/// <param name="Preferred">The neighbours that it hears best, which answer first and in this order.</param>
/// <param name="IsOpen">Whether others may answer after them.</param>
/// <param name="WantsRelay">Whether the one that answers is to relay for it from now on.</param>
internal sealed record Solicit(
    byte Sequence,
    Beat Last,
    ImmutableArray<int> Gaps,
    ImmutableArray<SensorId> Preferred,
    bool IsOpen,
    bool WantsRelay
) : RepairFrame(Sequence);

/// <summary>Answers a <see cref="Solicit"/> with the latest beat, where there is no broadcast to resend.</summary>
internal sealed record Reply(byte Sequence, Beat Beat) : RepairFrame(Sequence);

/// <summary>Tells a relay that has offered to retire that the sender still needs it.</summary>
internal sealed record Keep(byte Sequence, SensorId Relay) : RepairFrame(Sequence);
