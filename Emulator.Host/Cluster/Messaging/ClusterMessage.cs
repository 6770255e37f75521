using System.Collections.Immutable;

namespace Emulator.Host.Cluster.Messaging;

/// <summary>Every message that cluster members may exchange, apart from Akka's own membership traffic.</summary>
internal abstract record ClusterMessage;

/// <summary>
/// A worker asks to join. This and <see cref="JoinReply"/> must keep their wire format, so that any two versions can
/// refuse each other.
/// </summary>
internal sealed record JoinRequest(string Version) : ClusterMessage;

/// <summary>The coordinator's version, the address that it advertises and its failure timeout.</summary>
internal sealed record JoinReply(string Version, HostPort Coordinator, int FailureTicks) : ClusterMessage;

/// <summary>
/// A worker's heartbeat, sent on every tick. The reply is <see cref="StatusAck"/> or <see cref="WorkerReleased"/>.
/// </summary>
internal sealed record WorkerStatus(WorkerId Worker, int Cores, int? Threads, WorkerProgress? Progress)
    : ClusterMessage;

/// <summary>The coordinator's answer to a heartbeat.</summary>
/// <param name="NeedsPeers">
/// Whether the worker must join the Akka cluster, whose members all gossip with and monitor each other. A run needs
/// that, because its workers exchange frames. A sweep does not.
/// </param>
internal sealed record StatusAck(bool NeedsPeers) : ClusterMessage;

/// <summary>The coordinator has no further use for this incarnation of a worker.</summary>
internal sealed record WorkerReleased(string Reason) : ClusterMessage;

/// <summary>Tells a worker to drop its regions and take part in a new attempt at the run.</summary>
/// <param name="Attempt">The attempt's number, counted from 1. Chunks of other attempts are ignored.</param>
/// <param name="Member">The worker's own index in <paramref name="Members"/>.</param>
/// <param name="Members">The coordinator, then the workers.</param>
/// <param name="Owners">The member that holds each region.</param>
internal sealed record StartAttempt(
    int Attempt,
    int Member,
    ImmutableArray<HostPort> Members,
    ImmutableArray<int> Owners
) : ClusterMessage;

/// <summary>Tells a worker to run the sweep tasks that follow.</summary>
/// <param name="Attempt">The session's number, which marks the chunks between the coordinator and this worker.</param>
internal sealed record StartSweep(int Attempt) : ClusterMessage;

/// <summary>A piece of an encoded message, with a sequence number for its sender and receiver.</summary>
internal sealed record Chunk(int Attempt, int From, long Number, bool IsLast, ImmutableArray<byte> Bytes)
    : ClusterMessage;

/// <summary>A worker's regions threw an exception that would recur on any other worker.</summary>
internal sealed record AttemptFailed(int Attempt, string Cause) : ClusterMessage;

/// <summary>One incarnation of a worker. A process gets a new one each time that it joins.</summary>
internal readonly record struct WorkerId(HostPort Address, long Uid, int Process)
{
    public override string ToString() => $"{Address} (process {Process})";
}

/// <summary>A worker's progress and resource use in one attempt.</summary>
/// <param name="Attempt">The attempt's number.</param>
/// <param name="Counts">The chunks that it has sent and received.</param>
/// <param name="IsBusy">Whether a region is in the middle of a window.</param>
/// <param name="WaitingShare">The share of its regions' time, since the first window, spent outside windows.</param>
/// <param name="SetupCpuSeconds">The CPU time of its process from the attempt's start to the first window.</param>
/// <param name="CpuSeconds">The CPU time of its process since the first window.</param>
/// <param name="PeakMib">The peak memory of its process.</param>
/// <param name="LargestBatch">The size in bytes of the largest batch that it has received.</param>
internal readonly record struct WorkerProgress(
    int Attempt,
    ChunkCounts Counts,
    bool IsBusy,
    double WaitingShare,
    double SetupCpuSeconds,
    double CpuSeconds,
    double PeakMib,
    int LargestBatch
);

/// <summary>How many chunks one member has sent to each other member, and received from each in order.</summary>
internal readonly record struct ChunkCounts(ImmutableArray<long> Sent, ImmutableArray<long> Received);
