using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Emcds;

/// <summary>What EMCDS records about a neighbour, beside the flags of every election.</summary>
internal static class EmcdsFlags
{
    /// <summary>It has sent its outcome of step 3.</summary>
    public const NeighbourFlags Mis = (NeighbourFlags)(1 << 16);

    /// <summary>It is in the MIS.</summary>
    public const NeighbourFlags Independent = (NeighbourFlags)(1 << 17);

    /// <summary>It has an earlier neighbour in the MIS.</summary>
    public const NeighbourFlags Covered = (NeighbourFlags)(1 << 18);

    /// <summary>It has offered to be this sensor's connector.</summary>
    public const NeighbourFlags OfferToMe = (NeighbourFlags)(1 << 19);

    /// <summary>It is in D after step 5.</summary>
    public const NeighbourFlags Member = (NeighbourFlags)(1 << 20);

    /// <summary>It is not in D after step 5, which settles that it does not relay.</summary>
    public const NeighbourFlags NotMember = NeighbourFlags.NotCandidate;

    /// <summary>Either outcome of step 5.</summary>
    public const NeighbourFlags MembershipKnown = Member | NotMember;

    /// <summary>Its fallback is another sensor, or it has released this one.</summary>
    public const NeighbourFlags DoesNotNeedMe = (NeighbourFlags)(1 << 21);
}
