using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;

namespace Emulator.Nodes.Sensors;

/// <summary>Draws which of a sensor's data frames a <c>mute</c> fault keeps off the air.</summary>
internal sealed class MuteFilter(long seed, SensorId sensor)
{
    private readonly CounterRng _rng = new(seed, "mute");
    private long _draws;

    public long PartsPerBillion { get; set; }

    public bool DropsNext() => _rng.Uniform(sensor.Index, _draws++) * 1e9 < PartsPerBillion;
}
