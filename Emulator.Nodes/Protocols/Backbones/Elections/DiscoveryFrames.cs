using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>Makes the sender known on a lossless radio. Every sensor that hears of an election sends one.</summary>
internal sealed record Hello(long Election) : ElectionFrame(Election);

/// <summary>Replaces the HELLO on a lossy radio. A train of them lets each neighbour estimate the link.</summary>
internal sealed record Probe(long Election, byte Sequence, int ToFollow) : ElectionFrame(Election);

/// <summary>Lists the sensors that the sender hears, by address, and the percentage of their frames it gets.</summary>
internal sealed record LinkReport(long Election, ImmutableArray<int> Heard, ImmutableArray<byte> Percent)
    : ElectionFrame(Election);

/// <summary>Tells a neighbour that the sender will not use their link, so that it stops waiting.</summary>
internal sealed record Decline(long Election, SensorId To) : ElectionFrame(Election);

/// <summary>Gives the sender's layer and key, which fix its position in the order.</summary>
/// <param name="Election">The election's number.</param>
/// <param name="Build">The number of the backbone that is being built, counted from 1. Retries keep it.</param>
/// <param name="Layer">The hop count from the source.</param>
/// <param name="Key">Orders the sensors of a layer, highest first.</param>
/// <param name="IsAble">Whether the sender has the energy to relay.</param>
/// <param name="Heard">The sorted addresses that the sender hears. Each learns that its link is symmetric.</param>
internal sealed record Rank(long Election, int Build, int Layer, long Key, bool IsAble, ImmutableArray<int> Heard)
    : ElectionFrame(Election)
{
    public bool Lists(SensorId sensor) => Heard.AsSpan().BinarySearch(sensor.Index) >= 0;
}
