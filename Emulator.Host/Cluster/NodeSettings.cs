using Emulator.Host.Cluster.Security;

namespace Emulator.Host.Cluster;

/// <summary>How a process takes part in a cluster.</summary>
/// <param name="Bind">Where it listens. A worker that is not told chooses for itself.</param>
/// <param name="Advertise">Where the others reach it, if that is somewhere else.</param>
/// <param name="Key">Null for no encryption and no authentication.</param>
/// <param name="FailureTimeout">How long a peer may be silent.</param>
internal sealed record NodeSettings(HostPort? Bind, HostPort? Advertise, ClusterKey? Key, TimeSpan FailureTimeout)
{
    public static readonly TimeSpan DefaultFailureTimeout = TimeSpan.FromSeconds(10);

    /// <summary>How often peers hear from each other, and the unit in which they count silence.</summary>
    public static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(250);

    /// <summary>
    /// Silence is counted in a process's own ticks, so that its own pause is not held against the others.
    /// </summary>
    public static int ToTicks(TimeSpan time) => (int)Math.Ceiling(time / TickInterval);
}
