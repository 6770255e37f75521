using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>What a sensor has heard from one neighbour in one election.</summary>
internal struct Neighbour
{
    public long Key;
    public SensorId Id;
    public int Layer;
    public int Depth;

    /// <summary>How often in a row it has been asked something and has not answered.</summary>
    public byte Unanswered;

    /// <summary>The step that it last asked this sensor for.</summary>
    public Step LastAskedStep;

    /// <summary>It does not answer, or has withdrawn.</summary>
    public bool IsGone;

    public NeighbourFlags Flags { get; private set; }

    /// <summary>Whether it has a place in the order.</summary>
    public readonly bool TakesPart => !IsGone && Has(NeighbourFlags.Rank) && Has(NeighbourFlags.HearsMe);

    /// <summary>Whether it is not yet known if it takes part.</summary>
    public readonly bool IsUnresolved => !IsGone && Has(NeighbourFlags.Heard) && !TakesPart;

    /// <summary>Whether any of these facts is known.</summary>
    public readonly bool Has(NeighbourFlags facts) => (Flags & facts) != 0;

    public void Add(NeighbourFlags facts) => Flags |= facts;
}

[Flags]
internal enum NeighbourFlags
{
    None = 0,
    Heard = 1 << 0,
    HearsMe = 1 << 1,
    Rank = 1 << 2,
    Able = 1 << 3,
    Mis = 1 << 4,
    OfferToMe = 1 << 5,
    Connect = 1 << 6,
    MyChild = 1 << 7,
    Member = 1 << 8,
    NotMember = 1 << 9,

    /// <summary>Its fallback is another sensor, or it has released this one.</summary>
    DoesNotNeedMe = 1 << 10,
    Pruned = 1 << 11,
    Stays = 1 << 12,
    Done = 1 << 13,
    Withdrawn = 1 << 14,
    Independent = 1 << 15,
    Covered = 1 << 16,
    Links = 1 << 17,
    Selection = 1 << 18,

    /// <summary>One of the two ends has left the link out of this election.</summary>
    Excluded = 1 << 19,

    /// <summary>Any of the ways of saying whether it relays.</summary>
    Verdict = NotMember | Pruned | Stays,
}
