using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// A frame of an election. Apart from the NACKs, each states a fact that stays true throughout its election. So a frame
/// may come late, twice or out of order, and one from an older election is simply dropped.
/// </summary>
/// <param name="Election">The election's number, which the source counts upwards. A retry is a new election.</param>
internal abstract record ElectionFrame(long Election) : Frame
{
    /// <summary>False if the sender may later replace it with another frame for the same step.</summary>
    public virtual bool IsFinal => true;

    /// <summary>Whether it is worth resending to that neighbour.</summary>
    public virtual bool Answers(SensorId requester) => true;
}

/// <summary>Names the sender's parent, to which it will report.</summary>
internal sealed record Connect(long Election, SensorId Parent) : ElectionFrame(Election);

/// <summary>Says that the sender will not relay.</summary>
internal sealed record Prune(long Election) : ElectionFrame(Election);

/// <summary>Says that the sender will relay, at most that many hops from the source.</summary>
internal sealed record Stay(long Election, int Depth) : ElectionFrame(Election);

/// <summary>The report to a parent: the sender's subtree has finished, and these are its relays' totals.</summary>
internal sealed record Done(long Election, SensorId To, BackboneMetrics Metrics) : ElectionFrame(Election);

/// <summary>Acknowledges a child's <see cref="Done"/> on a lossy radio.</summary>
internal sealed record Ack(long Election, SensorId To) : ElectionFrame(Election);

/// <summary>Says that the sender leaves the election, for want of a possible parent or of energy.</summary>
internal sealed record Withdraw(long Election) : ElectionFrame(Election);
