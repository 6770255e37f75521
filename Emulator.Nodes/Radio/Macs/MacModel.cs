using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Radio.Macs;

/// <summary>What the rest of the emulator needs to know about one choice of <c>radio.mac</c>.</summary>
/// <param name="UsesAirtime">Whether frames take the time and sizes of IEEE 802.15.4, and so can collide.</param>
/// <param name="MaxAccessDelay">The longest that a frame at the head of the queue can wait and still be sent.</param>
/// <param name="CreateLayer">Makes the MAC of one sensor.</param>
internal sealed record MacModel(
    bool UsesAirtime,
    Func<PhyConfig, SimTime> MaxAccessDelay,
    Func<SensorId, PhyConfig, RadioRng, MacLayer> CreateLayer
)
{
    public static MacModel For(Mac mac) =>
        mac switch
        {
            Mac.Ideal => IdealMac.Model,
            Mac.Aloha => AlohaMac.Model,
            Mac.Csma => CsmaMac.Model,
            Mac.Lpl => LplMac.Model,
            _ => throw new ArgumentOutOfRangeException(nameof(mac), mac, "There is no such MAC."),
        };
}
