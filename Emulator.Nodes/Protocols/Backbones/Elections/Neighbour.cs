using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>One entry of a <see cref="NeighbourTable"/>.</summary>
internal struct Neighbour
{
    public long Key;
    public SensorId Id;
    public int Layer;

    /// <summary>The depth in its <see cref="Stay"/>, if it relays.</summary>
    public int Depth;

    /// <summary>How many NACKs in a row it has left unanswered.</summary>
    public byte Unanswered;

    /// <summary>The step that it last asked this sensor for.</summary>
    public Step LastAskedStep;

    /// <summary>Whether it has stopped answering, has withdrawn or has been excluded.</summary>
    public bool IsGone;

    public NeighbourFlags Flags { get; private set; }

    /// <summary>Whether it has a position in the order, which takes a rank and a symmetric link.</summary>
    public readonly bool TakesPart => !IsGone && Has(NeighbourFlags.Rank) && Has(NeighbourFlags.HearsMe);

    /// <summary>Whether it has been heard, and is not yet known to take part or to be gone.</summary>
    public readonly bool IsUnresolved => !IsGone && Has(NeighbourFlags.Heard) && !TakesPart;

    /// <summary>Whether at least one of these flags is set.</summary>
    public readonly bool Has(NeighbourFlags flags) => (Flags & flags) != 0;

    public void Add(NeighbourFlags flags) => Flags |= flags;
}
