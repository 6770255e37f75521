using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Radio.Macs;

/// <summary>Pure ALOHA: sends as soon as the radio is free, without listening first.</summary>
internal sealed class AlohaMac(PhyConfig config) : QueuedMac(config)
{
    public static MacModel Model { get; } =
        new(UsesAirtime: true, _ => SimTime.Zero, (_, config, _) => new AlohaMac(config));

    protected override void BeginAccess(SimTime radioFreeAt) => NextDue = radioFreeAt;

    protected override MacAction Decide(SimTime now, bool isChannelClear) => MacAction.Transmit;
}
