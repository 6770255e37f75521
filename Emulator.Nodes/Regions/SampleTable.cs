using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Nodes.Regions;

/// <summary>
/// What a report shows of each sensor, by slot. A sensor updates its row at the end of every step, which costs far less
/// than a further step for each sensor at each horizon.
/// </summary>
internal sealed class SampleTable(ImmutableArray<SensorPlan> sensors)
{
    private readonly SensorSample[] _rows = new SensorSample[sensors.Length];
    private bool _hasSentIds;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int slot, bool hasLatest, Energy battery) => _rows[slot] = SensorSample.Of(hasLatest, battery);

    /// <summary>No sensor has a broadcast that has just been injected.</summary>
    public void OnInjection()
    {
        foreach (ref SensorSample row in _rows.AsSpan())
            row = SensorSample.Of(hasLatest: false, row.Battery);
    }

    public RegionSamples Take()
    {
        ImmutableArray<SensorId> ids = _hasSentIds ? [] : ImmutableArray.CreateRange(sensors, sensor => sensor.Id);
        _hasSentIds = true;
        return new RegionSamples(ids, ImmutableArray.Create(_rows));
    }
}
