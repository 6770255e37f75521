using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Power;

/// <summary>The cost of sending or receiving one frame.</summary>
internal readonly record struct RadioCost(Energy PerFrame, Energy PerByte);

/// <summary>
/// A sensor's energy costs. The coordinator derives them from the energy model, and each sensor applies them to its own
/// battery.
/// </summary>
/// <param name="Transmit">The cost of sending a frame.</param>
/// <param name="Receive">The cost of receiving a frame.</param>
/// <param name="ChargesEveryFrame">Whether control frames and repeated copies of a broadcast are charged for.</param>
/// <param name="Fragments">Whether each 127 bytes count as a frame.</param>
/// <param name="IdleRate">Quanta a second, between frames, with the radio on.</param>
/// <param name="SleepRate">Quanta a second with the radio off.</param>
internal sealed record EnergyCosts(
    RadioCost Transmit,
    RadioCost Receive,
    bool ChargesEveryFrame,
    bool Fragments = false,
    long IdleRate = 0,
    long SleepRate = 0
)
{
    /// <summary>The costs of the source, which is mains powered and pays nothing.</summary>
    public static EnergyCosts Mains { get; } = new(default, default, ChargesEveryFrame: false);

    public Energy ToTransmit(FrameClass frameClass, int bytesOnAir) =>
        IsFree(frameClass) ? Energy.Zero : Of(Transmit, bytesOnAir);

    public Energy ToReceive(FrameClass frameClass, int bytesOnAir) =>
        IsFree(frameClass) ? Energy.Zero : Of(Receive, bytesOnAir);

    /// <summary>
    /// The cost of a frame. It saturates, so a cost too large to count is more than any battery holds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Energy Of(RadioCost cost, int bytesOnAir)
    {
        long frames = Fragments ? Ieee802154.FragmentCount(bytesOnAir) : 1;
        Int128 quanta = Math.BigMul(cost.PerFrame.Quanta, frames) + Math.BigMul(cost.PerByte.Quanta, bytesOnAir);
        return new Energy((long)Int128.Min(quanta, long.MaxValue));
    }

    private bool IsFree(FrameClass frameClass) => !ChargesEveryFrame && frameClass == FrameClass.Control;
}
