using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Common;

/// <summary>A data frame that carries a broadcast and nothing else.</summary>
internal sealed record Data(Broadcast Broadcast) : Frame;
