using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Common;

/// <summary>A broadcast on its way.</summary>
internal sealed record Data(Broadcast Broadcast) : Frame;
