using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Metrics;

/// <summary>An election, as far as the coordinator has seen it.</summary>
internal sealed record ElectionRecord(long Number, SimTime Began)
{
    /// <summary>The indices of its relays in ascending order, once it has settled.</summary>
    public IReadOnlyList<int> Relays { get; init; } = [];

    /// <summary>The sensors that died during it.</summary>
    public ImmutableList<int> Deaths { get; init; } = [];

    /// <summary>Whether a sensor could not pay for a control frame during it.</summary>
    public bool HasMutedSensor { get; init; }

    public bool RanOutOfEnergy => Deaths.Count > 0 || HasMutedSensor;
}
