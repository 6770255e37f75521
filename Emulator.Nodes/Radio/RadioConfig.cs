using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Macs;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Radio;

/// <summary>The radio settings of a run.</summary>
/// <param name="Mac">The medium access control that all sensors use.</param>
/// <param name="Latency">The time that a hop takes under a MAC without airtime.</param>
/// <param name="Jitter">The maximum random delay that is added to each copy.</param>
/// <param name="IsPerfect">
/// Whether every copy arrives, once and on time, so that sensors need no <see cref="PhyLayer"/>.
/// </param>
/// <param name="Fragments">Whether a frame over 127 bytes is sent as several.</param>
/// <param name="IsLossy">Whether links lose frames even without a fault or a collision.</param>
/// <param name="TransmitRatio">The probability that a frame gets on the air. Every link's PRR includes it.</param>
/// <param name="CheckInterval">Under low-power listening, the time between channel checks, and otherwise 0.</param>
/// <param name="IdleOnShare">The share of idle time for which a radio that is switched on listens.</param>
/// <param name="Sinr">Null under a model with no signal strength.</param>
internal sealed record RadioConfig(
    Mac Mac,
    SimTime Latency,
    SimTime Jitter,
    bool IsPerfect,
    bool Fragments,
    bool IsLossy = false,
    double TransmitRatio = 1,
    SimTime CheckInterval = default,
    double IdleOnShare = 1,
    SinrConfig? Sinr = null
)
{
    public MacModel MacModel => MacModel.For(Mac);

    /// <summary>
    /// The lookahead of the parallel simulation: the minimum time from a sensor's decision to transmit until a
    /// neighbour can notice it. No window may be longer.
    /// </summary>
    public SimTime Lookahead => MacModel.UsesAirtime ? Ieee802154.Turnaround : Latency;

    /// <summary>
    /// The least time from a frame's arrival to that of one that it causes. No frame is shorter than an ACK.
    /// </summary>
    public SimTime MinHopDelay =>
        MacModel.UsesAirtime ? Lookahead + Ieee802154.Airtime(Ieee802154.AckBytes) : Lookahead;

    /// <summary>The maximum one-hop delay of a frame of 127 bytes that finds the MAC's queue empty.</summary>
    public SimTime MaxHopDelay =>
        MacModel.MaxAccessDelay(Phy)
        + Lookahead
        + Phy.SignalLength(MacFrameType.Broadcast, Ieee802154.MaxFrameBytes)
        + Jitter;

    public PhyConfig Phy => new(MacModel.UsesAirtime, Fragments, Jitter, Lookahead, TransmitRatio, CheckInterval, Sinr);

    /// <summary>The size of a frame after any fragmentation.</summary>
    public int BytesOnAir(int bytes) => Fragments ? Ieee802154.FragmentedBytes(bytes) : bytes;
}
