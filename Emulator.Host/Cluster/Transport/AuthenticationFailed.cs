namespace Emulator.Host.Cluster.Transport;

/// <summary>Published on the event stream when a caller from this host does not prove that it holds the key.</summary>
internal sealed record AuthenticationFailed(string Host);
