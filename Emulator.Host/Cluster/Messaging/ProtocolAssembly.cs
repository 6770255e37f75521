using System.Collections.Immutable;

namespace Emulator.Host.Cluster.Messaging;

/// <summary>
/// A user's assembly, sent before the regions that run it. A worker loads it only from a peer that holds the key.
/// </summary>
internal sealed record ProtocolAssembly(ImmutableArray<byte> Assembly);
