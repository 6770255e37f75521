using System.Text.Json.Serialization;

namespace Emulator.Coordinator.Results;

/// <summary>What one fault cost. docs/faults.md defines each field.</summary>
internal sealed record RecoveryMetrics(int Fault, decimal? TimeS, int BroadcastsMissed, long ControlFrames)
{
    /// <summary>Which occurrence of a recurring fault this is, counted from 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Occurrence { get; init; }

    /// <summary>A virtual time, or null if the run saw no recovery.</summary>
    public decimal? RecoveredAtS { get; init; }

    public int SensorsCutOff { get; init; }

    public int BroadcastsCutOff { get; init; }

    public long DeliveriesMissed { get; init; }

    /// <summary>The difference from the fault-free twin, or null if there was none.</summary>
    public long? ExtraControlFrames { get; init; }

    /// <summary>The difference from the fault-free twin, or null if there was none.</summary>
    public long? ExtraDeliveriesMissed { get; init; }

    /// <summary>Whether the two differences include a share of a cost that other faults may have caused.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool ExtraIsShared { get; init; }
}

/// <summary>What all faults cost together. Each sensor counts once, and the other fields are sums.</summary>
internal sealed record RecoveryTotal(
    int SensorsCutOff,
    long DeliveriesMissed,
    long? ExtraControlFrames = null,
    long? ExtraDeliveriesMissed = null
);
