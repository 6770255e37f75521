namespace Emulator.Host.Cluster;

/// <summary>The cluster cannot be formed, or this process cannot stay in it. The user sees only the message.</summary>
internal sealed class ClusterException(string message) : Exception(message)
{
    /// <summary>Whether a bug in the protocol caused the failure.</summary>
    public bool IsProtocolBug { get; init; }
}
