namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// What a sensor has learnt about one neighbour in one election. Bits 0 to 15 are for every election. A selection rule
/// declares its further flags as constants in its own file, from <c>(NeighbourFlags)(1 &lt;&lt; 16)</c> upwards.
/// </summary>
[Flags]
internal enum NeighbourFlags
{
    None = 0,

    /// <summary>Some frame of this election has come from it.</summary>
    Heard = 1 << 0,

    /// <summary>The link is symmetric.</summary>
    HearsMe = 1 << 1,

    /// <summary>Its layer and key are known.</summary>
    Rank = 1 << 2,

    /// <summary>It has the energy to relay.</summary>
    Able = 1 << 3,

    /// <summary>It has chosen its parent.</summary>
    Connect = 1 << 4,

    /// <summary>It has chosen this sensor as its parent.</summary>
    MyChild = 1 << 5,

    /// <summary>The selection rule knows that it does not relay, without a <see cref="Prune"/> from it.</summary>
    NotCandidate = 1 << 6,

    /// <summary>It has said that it does not relay.</summary>
    Pruned = 1 << 7,

    /// <summary>It has said that it relays.</summary>
    Stays = 1 << 8,

    /// <summary>It has sent its report to this sensor.</summary>
    Done = 1 << 9,

    /// <summary>It has left the election.</summary>
    Withdrawn = 1 << 10,

    /// <summary>One of the two ends has left the link out of this election.</summary>
    Excluded = 1 << 11,

    /// <summary>Any of the ways of knowing whether it relays.</summary>
    Verdict = NotCandidate | Pruned | Stays,
}
