using Emulator.Host.Plugins.External;

namespace Emulator.Host.Cluster.Messaging;

/// <summary>
/// A user's command, sent before the regions that run it. A worker takes it only from a peer that holds the key.
/// </summary>
/// <param name="Archive">Its words and files.</param>
/// <param name="Description">What it said of itself on the coordinator. It must say the same on the worker.</param>
internal sealed record CommandPackage(ProtocolArchive Archive, string Description);
