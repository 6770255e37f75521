using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Nodes.Regions;

/// <summary>
/// What a report shows of each sensor, by slot. A sensor updates its row at the end of every step, which costs far less
/// than a further step for each sensor at each horizon.
/// </summary>
internal sealed class SampleTable(int slots)
{
    /// <summary>
    /// Samples are sent in chunks to stay off the large object heap, whose collections took a sixth of a flood's time.
    /// </summary>
    private const int SamplesPerChunk = 2048;

    private readonly SensorSample[] _rows = new SensorSample[slots];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int slot, SensorId id, bool hasLatest, Energy battery) =>
        _rows[slot] = new SensorSample(id, hasLatest, battery);

    /// <summary>No sensor has a broadcast that has just been injected.</summary>
    public void OnInjection()
    {
        foreach (ref SensorSample row in _rows.AsSpan())
            row = row with { HasLatest = false };
    }

    public ImmutableArray<ImmutableArray<SensorSample>> Copy()
    {
        var chunks = ImmutableArray.CreateBuilder<ImmutableArray<SensorSample>>();
        for (int first = 0; first < slots; first += SamplesPerChunk)
            chunks.Add(ImmutableArray.Create(_rows, first, Math.Min(SamplesPerChunk, slots - first)));
        return chunks.DrainToImmutable();
    }
}
