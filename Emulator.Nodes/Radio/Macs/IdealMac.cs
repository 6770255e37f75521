using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;

namespace Emulator.Nodes.Radio.Macs;

/// <summary>Sends every frame at once, with no airtime and so no queue and no collisions.</summary>
internal sealed class IdealMac : MacLayer
{
    // It has no state, so all sensors share one instance.
    private static readonly IdealMac Shared = new();

    public static MacModel Model { get; } = new(UsesAirtime: false, _ => SimTime.Zero, (_, _, _) => Shared);

    public override MacAction Accept(in OutgoingFrame frame, SimTime now) => MacAction.Transmit;

    public override (MacAction Action, OutgoingFrame Frame) OnDue(SimTime now, bool isChannelClear) =>
        throw new InvalidOperationException("No frame waits under the ideal MAC.");

    public override OutgoingFrame[] Clear() => [];
}
