using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Macs;

/// <summary>Pure ALOHA: sends as soon as the radio is free, without listening first.</summary>
internal sealed class AlohaMac : QueuedMac
{
    public static MacModel Model { get; } = new(UsesAirtime: true, SimTime.Zero, (_, _) => new AlohaMac());

    protected override void BeginAccess(SimTime radioFreeAt) => NextDue = radioFreeAt;

    protected override MacAction Decide(SimTime now, SimTime channelBusyUntil) => MacAction.Transmit;
}
