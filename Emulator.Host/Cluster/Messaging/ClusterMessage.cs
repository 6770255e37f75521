using System.Collections.Immutable;

namespace Emulator.Host.Cluster.Messaging;

/// <summary>All that members of a cluster may send each other, apart from Akka's own membership traffic.</summary>
internal abstract record ClusterMessage;

/// <summary>
/// A worker asks to join. This and <see cref="JoinReply"/> must keep their form, so that any two versions can refuse
/// each other.
/// </summary>
internal sealed record JoinRequest(string Version) : ClusterMessage;

/// <summary>The coordinator says what it is, and by which address it knows itself.</summary>
internal sealed record JoinReply(string Version, HostPort Coordinator, int FailureTicks) : ClusterMessage;

/// <summary>
/// A worker is alive, every tick. The coordinator answers with a <see cref="StatusAck"/> or a
/// <see cref="WorkerReleased"/>.
/// </summary>
internal sealed record WorkerStatus(WorkerId Worker, int Cores, int? Threads, WorkerProgress? Progress)
    : ClusterMessage;

internal sealed record StatusAck : ClusterMessage;

/// <summary>The coordinator has no further use for this incarnation of a worker.</summary>
internal sealed record WorkerReleased(string Reason) : ClusterMessage;

/// <summary>A worker is to drop whatever it holds, and take part in a new attempt at the run.</summary>
/// <param name="Attempt">Counted from 1. Whatever belongs to another attempt is ignored.</param>
/// <param name="Member">The worker's own place in <paramref name="Members"/>.</param>
/// <param name="Members">The coordinator, then the workers.</param>
/// <param name="Owners">The member that holds each region.</param>
internal sealed record StartAttempt(
    int Attempt,
    int Member,
    ImmutableArray<HostPort> Members,
    ImmutableArray<int> Owners
) : ClusterMessage;

/// <summary>A worker is to do whole runs of a sweep, as they come in parcels.</summary>
/// <param name="Attempt">A number that no other worker has, which marks the parcels between these two.</param>
internal sealed record StartSweep(int Attempt) : ClusterMessage;

/// <summary>A piece of an encoded message, numbered among all that its sender has sent to its receiver.</summary>
internal sealed record Chunk(int Attempt, int From, long Number, bool IsLast, ImmutableArray<byte> Bytes)
    : ClusterMessage;

/// <summary>A worker's regions have failed in a way that another worker's would too.</summary>
internal sealed record AttemptFailed(int Attempt, string Cause) : ClusterMessage;

/// <summary>One incarnation of a worker. The same process has a new one each time that it joins.</summary>
internal readonly record struct WorkerId(HostPort Address, long Uid, int Process)
{
    public override string ToString() => $"{Address} (process {Process})";
}

/// <summary>How far a worker has come in an attempt.</summary>
/// <param name="Attempt">Which attempt.</param>
/// <param name="Counts">Its parcels.</param>
/// <param name="IsBusy">Whether a region is in the middle of a window.</param>
/// <param name="WaitingShare">The share of its regions' time, since the first window, spent outside windows.</param>
/// <param name="CpuSeconds">Its process's, since the first window.</param>
/// <param name="PeakMib">Its process's.</param>
/// <param name="LargestBatch">The most bytes that it has received in one batch.</param>
internal readonly record struct WorkerProgress(
    int Attempt,
    ChunkCounts Counts,
    bool IsBusy,
    double WaitingShare,
    double CpuSeconds,
    double PeakMib,
    int LargestBatch
);

/// <summary>The parcels that one member has sent to each other one, and received from it in order.</summary>
internal readonly record struct ChunkCounts(ImmutableArray<long> Sent, ImmutableArray<long> Received);
