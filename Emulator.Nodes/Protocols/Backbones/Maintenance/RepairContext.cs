using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>The state that the parts of local repair share.</summary>
/// <param name="Sensor">This sensor.</param>
/// <param name="Queue">Sends its control frames, and holds its tuning.</param>
/// <param name="Heartbeat">Knows the latest beat.</param>
/// <param name="Forwarder">Holds its role.</param>
/// <param name="Cache">Null unless <c>reliable</c> is set.</param>
/// <param name="Links">Null unless the radio loses frames by fading.</param>
/// <param name="MayAdopt">Whether relays may be added. If not, the elected ones only resend.</param>
internal sealed record RepairContext(
    Sensor Sensor,
    JitterQueue Queue,
    Heartbeat Heartbeat,
    Forwarder Forwarder,
    BroadcastCache? Cache,
    LinkEstimator? Links,
    bool MayAdopt
)
{
    /// <summary>The time over which answers are spread, so that most who could answer hear the first.</summary>
    public SimTime AnswerWindow => Queue.DataHopTime * (Queue.DataJitter == SimTime.Zero ? 16 : 1);

    /// <summary>The time for one neighbour to answer and for the next to hear it.</summary>
    public SimTime AnswerSlot => new(AnswerWindow.Microseconds / 4);

    public byte NextSequence() => Links?.NextSequence() ?? 0;

    /// <summary>How many recent misses justify a relay. It takes one more where they are recovered anyway.</summary>
    public int MissThreshold(int configured) => Math.Min(configured + (Cache is null ? 0 : 1), Queue.Tuning.History);
}
