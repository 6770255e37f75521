using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>A negative acknowledgement (NACK): a request for one step from one neighbour.</summary>
/// <param name="From">The neighbour whose frame is missing.</param>
/// <param name="Step">The missing frame.</param>
/// <param name="RequiresReply">Whether the neighbour must answer even if it has not yet reached that step.</param>
internal readonly record struct Nack(SensorId From, Step Step, bool RequiresReply = false);

/// <summary>Asks neighbours to resend frames that are overdue.</summary>
internal abstract record NackFrame(long Election, ImmutableArray<Nack> Nacks) : ElectionFrame(Election)
{
    /// <summary>How many copies of an answer are needed.</summary>
    public int AnswerCopies => this is WeakAsk weak ? weak.Copies : 1;

    /// <summary>The NACK that is addressed to that sensor, if any.</summary>
    public Nack? For(SensorId sensor)
    {
        foreach (Nack nack in Nacks)
        {
            if (nack.From == sensor)
                return nack;
        }

        return null;
    }
}

/// <summary>Carries NACKs over good links.</summary>
internal sealed record Ask(long Election, ImmutableArray<Nack> Nacks) : NackFrame(Election, Nacks);

/// <summary>Carries NACKs over a weak link, whose answers need several copies.</summary>
internal sealed record WeakAsk(long Election, ImmutableArray<Nack> Nacks, byte Copies) : NackFrame(Election, Nacks);

/// <summary>Answers a NACK: the sender is alive, and has not yet reached that step.</summary>
internal sealed record Pending(long Election) : ElectionFrame(Election);

/// <summary>Answers a NACK on a lossy radio: the sender is alive, and has no layer yet.</summary>
internal sealed record Unranked(long Election) : ElectionFrame(Election);
