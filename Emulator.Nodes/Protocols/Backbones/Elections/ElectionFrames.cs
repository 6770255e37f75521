using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// Each of these but <see cref="NackFrame"/> states a fact that stays true for its whole election. So a frame may come
/// late, twice or out of order, and one from an older election is simply dropped.
/// </summary>
/// <param name="Election">Numbered by the source, always upwards. A retry is a new election.</param>
internal abstract record ElectionFrame(long Election) : Frame
{
    /// <summary>Whether it is the sender's last word on its step.</summary>
    public virtual bool IsFinal => true;

    /// <summary>Whether it is worth repeating to that asker.</summary>
    public virtual bool Answers(SensorId asker) => true;
}

/// <summary>I am alive. Everyone who hears of an election says so.</summary>
internal sealed record Hello(long Election) : ElectionFrame(Election);

/// <summary>A HELLO on a lossy radio: one of a train, by which the link is estimated.</summary>
internal sealed record Probe(long Election, byte Sequence, int ToFollow) : ElectionFrame(Election);

/// <summary>I hear these sensors, in order of address, and so many percent of each one's frames.</summary>
internal sealed record LinkReport(long Election, ImmutableArray<int> Heard, ImmutableArray<byte> Percent)
    : ElectionFrame(Election);

/// <summary>I will not use our link, so do not wait for me.</summary>
internal sealed record Decline(long Election, SensorId To) : ElectionFrame(Election);

/// <summary>This is my layer and my place in it.</summary>
/// <param name="Election">The election.</param>
/// <param name="Build">Which backbone is being built, counted from 1. Retries keep it.</param>
/// <param name="Layer">Hops from the source.</param>
/// <param name="Key">Orders a layer, highest first.</param>
/// <param name="IsAble">Whether the sender could relay.</param>
/// <param name="Heard">
/// Sensors that the sender hears, in order, which tells each of them that its link goes both ways.
/// </param>
internal sealed record Rank(long Election, int Build, int Layer, long Key, bool IsAble, ImmutableArray<int> Heard)
    : ElectionFrame(Election)
{
    public bool Lists(SensorId sensor) => Heard.AsSpan().BinarySearch(sensor.Index) >= 0;
}

/// <summary>This is my parent, to whom I will report.</summary>
internal sealed record Connect(long Election, SensorId Parent) : ElectionFrame(Election);

/// <summary>I will not relay.</summary>
internal sealed record Prune(long Election) : ElectionFrame(Election);

/// <summary>I will relay, at most this many hops down the backbone.</summary>
internal sealed record Stay(long Election, int Depth) : ElectionFrame(Election);

/// <summary>To my parent: I and everyone below me have finished, and these are our relays' metrics.</summary>
internal sealed record Done(long Election, SensorId To, BackboneMetrics Metrics) : ElectionFrame(Election);

/// <summary>On a lossy radio, to a child: I have your <see cref="Done"/>.</summary>
internal sealed record Ack(long Election, SensorId To) : ElectionFrame(Election);

/// <summary>I have waited long for these frames. Send them again if you have sent them.</summary>
internal abstract record NackFrame(long Election, ImmutableArray<Nack> Nacks) : ElectionFrame(Election)
{
    /// <summary>How many copies of an answer are needed.</summary>
    public int AnswerCopies => this is WeakAsk weak ? weak.Copies : 1;

    /// <summary>What is asked of that sensor, if anything.</summary>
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

/// <summary>NACKs over good links.</summary>
internal sealed record Ask(long Election, ImmutableArray<Nack> Nacks) : NackFrame(Election, Nacks);

/// <summary>NACKs over a weak link, whose answers need so many copies.</summary>
internal sealed record WeakAsk(long Election, ImmutableArray<Nack> Nacks, byte Copies) : NackFrame(Election, Nacks);

/// <summary>I am still there, and have not yet got that far.</summary>
internal sealed record Pending(long Election) : ElectionFrame(Election);

/// <summary>On a lossy radio: I am still there, and have no layer yet.</summary>
internal sealed record Unranked(long Election) : ElectionFrame(Election);

/// <summary>
/// I have lost everyone who could have been my parent, or my battery is giving out. Go on without me.
/// </summary>
internal sealed record Withdraw(long Election) : ElectionFrame(Election);

/// <summary>A frame that is waited for. If it <paramref name="RequiresReply"/>, silence counts as failure.</summary>
internal readonly record struct Nack(SensorId From, Step Step, bool RequiresReply = false);

/// <summary>The things that a sensor says in an election, each of which it can be asked to say again.</summary>
internal enum Step : byte
{
    Rank,
    Mis,
    Offer,
    Connect,
    Member,
    Fallback,

    /// <summary><see cref="Prune"/> or <see cref="Stay"/>.</summary>
    Verdict,
    Done,
    Links,
    Selection,
}
