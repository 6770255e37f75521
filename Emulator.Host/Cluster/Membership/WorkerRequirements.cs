using Emulator.Host.Cluster.Messaging;

namespace Emulator.Host.Cluster.Membership;

/// <summary>The workers that a run or a sweep needs.</summary>
/// <param name="Workers">How many workers to wait for.</param>
/// <param name="AreLocal">Whether this process starts them. Remote workers are waited for without a time limit.</param>
/// <param name="Threads">
/// The number of regions, or of sweep runs at a time, on each worker, if the user gave one.
/// </param>
/// <param name="ReplacementTimeout">How long to wait for a new worker when none is left.</param>
internal sealed record WorkerRequirements(int Workers, bool AreLocal, int? Threads, TimeSpan ReplacementTimeout)
{
    /// <summary>How long a local worker process may take to join on a busy machine.</summary>
    public static readonly TimeSpan JoinTimeout = TimeSpan.FromMinutes(2);

    /// <summary>Returns the cores that a worker may use. Local workers share one machine's cores.</summary>
    public int CoresOf(WorkerStatus worker) => Math.Max(1, AreLocal ? worker.Cores / Workers : worker.Cores);
}
