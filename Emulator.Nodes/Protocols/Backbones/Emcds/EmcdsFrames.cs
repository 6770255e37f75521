using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Emcds;

/// <summary>Step 3: I am in the maximal independent set, or next to it, or neither.</summary>
internal sealed record Mis(long Election, Standing Standing) : ElectionFrame(Election);

/// <summary>Step 4: nobody earlier than you has made me a connector, so it is your turn to choose.</summary>
internal sealed record Offer(long Election, SensorId To) : ElectionFrame(Election)
{
    public override bool IsFinal => false;

    public override bool Answers(SensorId asker) => asker == To;
}

/// <summary>Step 5: I am somebody's parent and so a member of D, or I am not.</summary>
internal sealed record Member(long Election, bool IsMember) : ElectionFrame(Election);

/// <summary>
/// Step 6: this is the last member that can serve me, and whether the earlier ones have left me to it.
/// </summary>
internal sealed record Fallback(long Election, SensorId Server, Need Need) : ElectionFrame(Election)
{
    public override bool IsFinal => Need != Need.Undecided;
}

internal enum Standing : byte
{
    Unknown,

    /// <summary>In the MIS.</summary>
    Independent,

    /// <summary>Has an earlier neighbour in the MIS.</summary>
    Covered,

    /// <summary>Has none, and is not able to join.</summary>
    Uncovered,
}

internal enum Need : byte
{
    Undecided,
    Needed,
    Released,
}
