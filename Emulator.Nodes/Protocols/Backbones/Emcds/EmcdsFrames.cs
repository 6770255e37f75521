using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Emcds;

/// <summary>Step 3: says whether the sender is in the maximal independent set (MIS), next to it, or neither.</summary>
internal sealed record Mis(long Election, MisState Standing) : ElectionFrame(Election);

/// <summary>
/// Step 4: tells a later neighbour that no earlier sensor has made the sender a connector, so it is that neighbour's
/// turn to choose.
/// </summary>
internal sealed record Offer(long Election, SensorId To) : ElectionFrame(Election)
{
    public override bool IsFinal => false;

    public override bool Answers(SensorId requester) => requester == To;
}

/// <summary>Step 5: says whether the sender is somebody's parent, and so stays a member of D.</summary>
internal sealed record Member(long Election, bool IsMember) : ElectionFrame(Election);

/// <summary>Step 6: names the last member that can serve the sender, and says whether the sender needs it.</summary>
internal sealed record Fallback(long Election, SensorId Server, Need Need) : ElectionFrame(Election)
{
    public override bool IsFinal => Need != Need.Undecided;
}

/// <summary>The outcome of step 3 for one sensor.</summary>
internal enum MisState : byte
{
    Unknown,

    /// <summary>It is in the MIS.</summary>
    Independent,

    /// <summary>It has an earlier neighbour in the MIS.</summary>
    Covered,

    /// <summary>It has no such neighbour, and too little energy to join the MIS itself.</summary>
    Uncovered,
}

/// <summary>Whether a sensor needs its fallback to stay in D.</summary>
internal enum Need : byte
{
    /// <summary>An earlier server has not yet said whether it stays.</summary>
    Undecided,

    /// <summary>All earlier servers have left D.</summary>
    Needed,

    /// <summary>An earlier server stays.</summary>
    Released,
}
