using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Results;

/// <summary>
/// A broadcast whose deadline has passed. <paramref name="Alive"/> and <paramref name="Reached"/> include its origin.
/// An interval of readings has no origin, and they count the source and the readings that were made and delivered.
/// </summary>
internal readonly record struct BroadcastRow(
    int Number,
    SimTime Time,
    int Alive,
    int Reached,
    long Transmissions,
    SimTime? Latency,
    int? Origin = null
);

/// <summary>A backbone, and the first broadcast that it carried.</summary>
internal sealed record BackboneRow(int Broadcast, IReadOnlyList<string> Relays);

/// <summary>Something that happened when <paramref name="Broadcast"/> broadcasts had been injected.</summary>
internal sealed record EventRow(
    decimal TimeS,
    int Broadcast,
    string Event,
    IReadOnlyList<string> Sensors,
    string? Message = null
)
{
    /// <summary>The position in the scenario of the fault that begins or ends, counted from 1.</summary>
    public int? Fault { get; init; }
}

/// <summary>A sensor's final state. What does not apply or is not known is null.</summary>
internal readonly record struct SensorRow(
    int Sensor,
    decimal? EnergyLeft,
    int? DiedAtBroadcast,
    long? DataSent,
    long? ControlSent,
    decimal? RadioOnS,
    int? Delivered,
    int? Missed
);

/// <summary>How far a run has come.</summary>
internal readonly record struct RunProgress(int Broadcasts, int Alive, int Builds, double ShareOfEnergySpent)
{
    /// <summary>Whether this is the second run, without the faults.</summary>
    public bool IsTwin { get; init; }
}
