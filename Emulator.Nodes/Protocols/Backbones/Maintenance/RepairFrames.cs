using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// A frame of a network that is known to be imperfect. Whoever hears one repairs locally from then on.
/// </summary>
/// <param name="Sequence">The sender's count of its frames, for link estimates.</param>
internal abstract record RepairFrame(byte Sequence) : Frame;

/// <summary>The data frame of an imperfect network. It is nested so that traces call it <c>data</c> too.</summary>
internal static class Tagged
{
    /// <summary>In place of a backbone's number: there is none, so everyone forwards.</summary>
    public const long Flood = 0;

    /// <summary>A broadcast on its way, with what repair needs to know of it.</summary>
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

    /// <summary>The sender's last copy of several, or its only one.</summary>
    Last = 8,
}

/// <summary>A broadcast is overdue, or I have a gap.</summary>
/// <param name="Sequence">The sender's count of its frames.</param>
/// <param name="Last">The latest beat that I know of.</param>
/// <param name="Gaps">Earlier broadcasts that I lack, under <c>reliable</c>.</param>
/// <param name="Preferred">The neighbours that I hear best, who answer first and in this order.</param>
/// <param name="IsOpen">Whether others may answer after them.</param>
/// <param name="WantsRelay">Whether whoever answers is to relay for me from now on.</param>
internal sealed record Solicit(
    byte Sequence,
    Beat Last,
    ImmutableArray<int> Gaps,
    ImmutableArray<SensorId> Preferred,
    bool IsOpen,
    bool WantsRelay
) : RepairFrame(Sequence);

/// <summary>Answers a <see cref="Solicit"/> where there is no broadcast to resend: this beat has reached me.</summary>
internal sealed record Reply(byte Sequence, Beat Beat) : RepairFrame(Sequence);

/// <summary>To a relay that has offered to retire: I still need you.</summary>
internal sealed record Keep(byte Sequence, SensorId Relay) : RepairFrame(Sequence);
