using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Messages;

/// <summary>The state of every sensor of a region.</summary>
/// <param name="Ids">The sensor in each slot. Only a region's first samples have these.</param>
/// <param name="Rows">The state in each slot.</param>
internal readonly record struct RegionSamples(ImmutableArray<SensorId> Ids, ImmutableArray<SensorSample> Rows);

/// <summary>What a report shows of a sensor, in one word. No battery holds 2^62 quanta.</summary>
internal readonly record struct SensorSample(long Bits)
{
    public Energy Battery => new(Bits >> 1);

    /// <summary>Whether it has delivered the broadcast that was injected last.</summary>
    public bool HasLatest => (Bits & 1) != 0;

    public static SensorSample Of(bool hasLatest, Energy battery) => new((battery.Quanta << 1) | (hasLatest ? 1L : 0));
}
