using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Macs;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Radio;

/// <summary>How frames travel, for the whole run.</summary>
/// <param name="Mac">Who may send when.</param>
/// <param name="Latency">The time of a hop under the ideal MAC.</param>
/// <param name="Jitter">The most random delay on top.</param>
/// <param name="IsPerfect">
/// Whether every copy always arrives, once and on time, so that a sensor needs no <see cref="PhyLayer"/>.
/// </param>
/// <param name="Fragments">Whether a frame over 127 bytes costs several.</param>
/// <param name="IsLossy">Whether links lose frames with no fault or collision.</param>
internal sealed record RadioConfig(
    Mac Mac,
    SimTime Latency,
    SimTime Jitter,
    bool IsPerfect,
    bool Fragments,
    bool IsLossy = false
)
{
    /// <summary>From the decision to transmit until a neighbour can notice. No window may be longer.</summary>
    public SimTime Lookahead => Mac == Mac.Ideal ? Latency : Ieee802154.Turnaround;

    /// <summary>For a frame of 127 bytes that finds the queue empty.</summary>
    public SimTime MaxHopDelay =>
        Lookahead
        + Jitter
        + Mac switch
        {
            Mac.Ideal => SimTime.Zero,
            Mac.Aloha => Ieee802154.Airtime(Ieee802154.MaxFrameBytes),
            _ => Ieee802154.Airtime(Ieee802154.MaxFrameBytes) + MacLayer.LongestBackoff,
        };

    /// <summary>The size on the air of a frame of that many bytes.</summary>
    public int BytesOnAir(int bytes) => Fragments ? Ieee802154.FragmentedBytes(bytes) : bytes;
}

/// <summary>What the air does to every copy just now, the scenario's loss and any faults together.</summary>
internal readonly record struct ChannelConditions(double Loss, double Duplication, SimTime Delay);
