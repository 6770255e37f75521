using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Metrics;

/// <summary>An election, as far as the coordinator has seen it.</summary>
internal sealed class ElectionRecord(long number, SimTime began)
{
    public long Number { get; } = number;

    public SimTime Began { get; } = began;

    /// <summary>The indices of its relays in ascending order, once it has settled.</summary>
    public IReadOnlyList<int> Relays { get; set; } = [];

    /// <summary>The sensors that died during it.</summary>
    public List<int> Deaths { get; } = [];

    /// <summary>Whether a sensor could not pay for a control frame during it.</summary>
    public bool HasMutedSensor { get; set; }

    public bool RanOutOfEnergy => Deaths.Count > 0 || HasMutedSensor;
}
