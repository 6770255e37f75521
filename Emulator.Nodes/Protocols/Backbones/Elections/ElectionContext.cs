using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>The state that the parts of one sensor's election share.</summary>
internal sealed record ElectionContext(
    Sensor Sensor,
    JitterQueue Queue,
    RetransmitBuffer Sent,
    NeighbourTable Neighbours
);
