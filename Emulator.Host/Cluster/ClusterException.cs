namespace Emulator.Host.Cluster;

/// <summary>
/// The cluster cannot be formed, or this process cannot go on in it. The message is all that the user sees.
/// </summary>
internal sealed class ClusterException(string message) : Exception(message)
{
    /// <summary>Whether the cause is a protocol's bug, and not the cluster's.</summary>
    public bool IsProtocolBug { get; init; }
}
