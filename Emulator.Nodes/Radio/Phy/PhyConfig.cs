using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>The radio settings that the physical layer needs.</summary>
/// <param name="UsesAirtime">Whether a frame occupies the channel for a time, and so can collide.</param>
/// <param name="Fragments">Whether a frame over 127 bytes is sent as several.</param>
/// <param name="MaxJitter">The maximum random delay that is added to each copy.</param>
/// <param name="DuplicateDelay">The minimum time between a copy and the duplicate that a fault makes of it.</param>
/// <param name="TransmitRatio">The probability that a frame gets on the air. Every link's PRR includes it.</param>
internal sealed record PhyConfig(
    bool UsesAirtime,
    bool Fragments,
    SimTime MaxJitter,
    SimTime DuplicateDelay,
    double TransmitRatio = 1
)
{
    public SimTime Airtime(int bytes) => UsesAirtime ? Ieee802154.Airtime(bytes) : SimTime.Zero;
}
