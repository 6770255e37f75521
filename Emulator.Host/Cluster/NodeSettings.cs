using Emulator.Host.Cluster.Security;

namespace Emulator.Host.Cluster;

/// <summary>How a process takes part in a cluster.</summary>
/// <param name="Bind">The address to listen on. A worker picks one if this is null.</param>
/// <param name="Advertise">The address that peers connect to, if it differs.</param>
/// <param name="Key">Null for no encryption and no authentication.</param>
/// <param name="FailureTimeout">How long a peer may be silent before it is treated as failed.</param>
internal sealed record NodeSettings(HostPort? Bind, HostPort? Advertise, ClusterKey? Key, TimeSpan FailureTimeout)
{
    public static readonly TimeSpan DefaultFailureTimeout = TimeSpan.FromSeconds(10);

    /// <summary>The heartbeat interval, which is also the unit in which silence is counted.</summary>
    public static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(250);

    public int FailureTicks => ToTicks(FailureTimeout);

    /// <summary>
    /// Timeouts are counted in ticks and not by the clock, so that a process that was itself paused does not blame its
    /// peers.
    /// </summary>
    public static int ToTicks(TimeSpan time) => (int)Math.Ceiling(time / TickInterval);
}
