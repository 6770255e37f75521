namespace Emulator.Host.Cluster.Transport;

/// <summary>A message of a <see cref="SocketTransport.OpenDirect"/> link, for the event stream.</summary>
internal sealed record DirectMessage(byte[] Bytes);
