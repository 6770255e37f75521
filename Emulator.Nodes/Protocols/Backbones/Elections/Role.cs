using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>The outcome of an election for one sensor.</summary>
/// <param name="Election">The election's number.</param>
/// <param name="IsRelay">Whether it forwards broadcasts.</param>
/// <param name="RelayCost">What each broadcast costs it as a relay.</param>
/// <param name="Subtree">The totals of the relays at and below it. At the source they cover the backbone.</param>
internal sealed record Role(long Election, bool IsRelay, Energy RelayCost, BackboneMetrics Subtree = default)
{
    /// <summary>Its neighbour towards the source in the backbone's tree, if the rule gives it one.</summary>
    public SensorId? Parent { get; init; }

    /// <summary>If not null, restricts the senders whose broadcasts this relay forwards.</summary>
    public SenderFilter? Filter { get; init; }

    /// <summary>For a relay, the sorted addresses of everyone that it heard in the election.</summary>
    public ImmutableArray<int> Neighbours { get; init; } = [];

    /// <summary>Whether the sensor left the election before its end, or missed it.</summary>
    public bool HasWithdrawn { get; init; }

    /// <summary>The role of a sensor that has left an election or missed it.</summary>
    public static Role Withdrawn(Sensor sensor, long election) =>
        new(election, IsRelay: false, RelayCostOf(sensor, copies: 1)) { HasWithdrawn = true };

    /// <summary>The cost of receiving that many copies of a broadcast and forwarding it once.</summary>
    public static Energy RelayCostOf(Sensor sensor, int copies) =>
        sensor.CostToTransmit(FrameClass.Data, sensor.DataFrameBytes)
        + (sensor.CostToReceive(FrameClass.Data, sensor.DataFrameBytes) * copies);
}

/// <summary>
/// The forwarding rule of RFC 3626, section 3.4.1: a relay forwards a broadcast only if its first copy from a symmetric
/// neighbour came from a selector.
/// </summary>
/// <param name="Symmetric">The neighbours whose links go both ways.</param>
/// <param name="Selectors">Those of them that chose this relay.</param>
internal sealed record SenderFilter(IReadOnlySet<SensorId> Symmetric, IReadOnlySet<SensorId> Selectors);
