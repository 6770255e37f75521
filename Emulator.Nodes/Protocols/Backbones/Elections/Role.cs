using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>What an election made of one sensor.</summary>
/// <param name="Election">The election's number.</param>
/// <param name="IsRelay">Whether it forwards broadcasts.</param>
/// <param name="RelayCost">What each broadcast costs it as a relay.</param>
/// <param name="Subtree">The metrics of the relays at and below it: at the source, of the whole backbone.</param>
internal sealed record Role(long Election, bool IsRelay, Energy RelayCost, BackboneMetrics Subtree = default)
{
    /// <summary>If given, a relay forwards only for some senders.</summary>
    public SenderFilter? Filter { get; init; }

    /// <summary>For a relay, everyone that it heard in the election, in order of address.</summary>
    public ImmutableArray<int> Neighbours { get; init; } = [];

    /// <summary>Whether the sensor left the election before it had a parent.</summary>
    public bool HasWithdrawn { get; init; }

    /// <summary>The cost of hearing so many copies of a broadcast and forwarding it.</summary>
    public static Energy RelayCostOf(Sensor sensor, int copies) =>
        sensor.CostToTransmit(FrameClass.Data, sensor.DataFrameBytes)
        + (sensor.CostToReceive(FrameClass.Data, sensor.DataFrameBytes) * copies);
}

/// <summary>
/// RFC 3626, section 3.4.1: the first copy from a symmetric neighbour decides, and must be a selector's.
/// </summary>
/// <param name="Symmetric">The neighbours whose links go both ways.</param>
/// <param name="Selectors">Those of them that chose this relay.</param>
internal sealed record SenderFilter(IReadOnlySet<SensorId> Symmetric, IReadOnlySet<SensorId> Selectors);
