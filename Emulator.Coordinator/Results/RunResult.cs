using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace Emulator.Coordinator.Results;

/// <summary>The contents of <c>result.json</c>. Everything but <see cref="Execution"/> is deterministic.</summary>
internal sealed record RunResult
{
    public const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;

    public string ToolVersion { get; init; } = BuildInfo.Version;

    /// <summary>A hash of everything that every sensor heard, sent and spent.</summary>
    public required string Digest { get; init; }

    public required long Seed { get; init; }

    public required string Protocol { get; init; }

    /// <summary>Which build of a user's protocol ran.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? ProtocolAssembly { get; init; }

    public required Ending Ended { get; init; }

    /// <summary>Everything before this virtual time was emulated.</summary>
    public required decimal VirtualTimeS { get; init; }

    public required TopologyMetrics Topology { get; init; }

    public required BroadcastMetrics Broadcasts { get; init; }

    /// <summary>Only under <c>collect</c>, where <see cref="Broadcasts"/> only counts the intervals.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ReadingMetrics? Readings { get; init; }

    public required Lifetime Lifetime { get; init; }

    public required BackboneSummary? Backbone { get; init; }

    public required FrameMetrics Frames { get; init; }

    public required EnergyMetrics Energy { get; init; }

    /// <summary>One entry for each fault that began.</summary>
    public required IReadOnlyList<RecoveryMetrics> Recovery { get; init; }

    /// <summary>Null if no fault began.</summary>
    public required RecoveryTotal? RecoveryTotal { get; init; }

    public required IReadOnlyDictionary<string, long> Counters { get; init; }

    public required Judged Judged { get; init; }

    /// <summary>What the checks left unjudged because the network was disturbed.</summary>
    public required Judged Skipped { get; init; }

    /// <summary>The checks that judged too little for a pass to mean much.</summary>
    public required IReadOnlyList<string> InconclusiveChecks { get; init; }

    public required IReadOnlyList<Violation> Violations { get; init; }

    /// <summary>What a reader must know before quoting the metrics.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    public required Execution Execution { get; init; }
}

internal enum Ending
{
    Partition,
    FirstDeath,
    Coverage,
    Broadcasts,
    MaxTime,
    Violation,
    Interrupted,
}

internal sealed record BroadcastMetrics(
    int Sent,
    int Complete,
    double? DeliveryRatio,
    double? SavedRebroadcastRatio,
    double? MeanLatencyS,
    Distribution LatencyS,
    Distribution Hops
);

internal sealed record ReadingMetrics(
    long Sent,
    long Delivered,
    double? DeliveryRatio,
    long Duplicates,
    Distribution LatencyS,
    Distribution Hops
);

/// <summary>A quantity over single deliveries. Every field is null if there were none.</summary>
internal sealed record Distribution(double? Mean, double? P50, double? P95, double? P99, double? Max);

/// <summary>Lifetimes in broadcasts. One whose end the run did not reach is null.</summary>
internal sealed record Lifetime(int Served, int? FirstDeath, int? Partition);

internal sealed record BackboneSummary(
    IReadOnlyList<string> First,
    int Builds,
    double? MeanSize,
    int Elections,
    long Repairs
);

internal sealed record FrameMetrics(FrameCounts Data, FrameCounts Control)
{
    /// <summary>The kinds that were sent, in alphabetical order.</summary>
    public IReadOnlyDictionary<string, KindMetrics> ByKind { get; init; } =
        ImmutableDictionary<string, KindMetrics>.Empty;

    public bool Equals(FrameMetrics? other) =>
        other is not null && (Data, Control) == (other.Data, other.Control) && ByKind.SequenceEqual(other.ByKind);

    public override int GetHashCode() => Data.GetHashCode() ^ Control.GetHashCode();
}

/// <summary>The frames of one kind. <paramref name="Energy"/> is what sending and receiving them cost.</summary>
internal sealed record KindMetrics(long Sent, long Bytes, long Heard, decimal Energy);

internal sealed record FrameCounts(long Sent, long Heard, long Bytes, long Lost, long Collided, long Dropped);

internal sealed record EnergyMetrics(
    decimal Initial,
    decimal Spent,
    decimal Left,
    decimal Data,
    decimal Control,
    decimal Idle,
    decimal Drained,
    double? RadioOnShare = null
);

internal sealed record Judged(int Backbones, int Broadcasts);

internal sealed record Violation(string Check, decimal TimeS, IReadOnlyList<string> Sensors, string Message);

/// <summary>How the run was executed. CPU time and memory are summed over its processes.</summary>
internal sealed record Execution(
    int Workers,
    int Threads,
    int Recoveries,
    double SetupS,
    double RunS,
    double RunCpuS,
    double PeakMib
)
{
    /// <summary>The workers of the last attempt.</summary>
    public IReadOnlyList<WorkerMetrics> PerWorker { get; init; } = [];

    /// <summary>The windows that the regions ran, summed over them. Null if the regions were lost.</summary>
    public long? Windows { get; init; }

    /// <summary>The batches that the regions sent each other. Null if the regions were lost.</summary>
    public long? Messages { get; init; }

    /// <summary>The wall time of the fault-free twin, if one was run. No other time here includes it.</summary>
    public double? TwinS { get; init; }

    /// <summary>Whether the twin was cut short by the user or by the cluster's failure.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool TwinInterrupted { get; init; }

    /// <summary>Why the cluster could not finish the run, if it could not.</summary>
    public string? Failure { get; init; }

    /// <summary>
    /// The stack trace of a protocol that threw. It depends on the compiler, so it is not deterministic.
    /// </summary>
    public string? ProtocolStack { get; init; }

    /// <summary>Whether a handler never returned, and still holds a thread.</summary>
    [JsonIgnore]
    public bool IsStuck { get; init; }
}

internal sealed record WorkerMetrics(
    string Address,
    int Sensors,
    int Threads,
    double WaitingShare,
    double RunCpuS,
    double PeakMib,
    int LargestBatchBytes
);
