using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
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
/// <param name="ListenRate">Quanta a second for which low-power listening keeps the radio awake.</param>
/// <param name="ChargesRepeats">Whether every copy in a low-power train is charged for, and not only the first.</param>
/// <param name="TransmitByAttenuation">
/// The cost of sending at each whole number of decibels under full power, if it depends on that.
/// </param>
internal sealed record EnergyCosts(
    RadioCost Transmit,
    RadioCost Receive,
    bool ChargesEveryFrame,
    bool Fragments = false,
    long IdleRate = 0,
    long SleepRate = 0,
    long ListenRate = 0,
    bool ChargesRepeats = false,
    ImmutableArray<RadioCost>? TransmitByAttenuation = null
)
{
    /// <summary>The costs of the source, which is mains powered and pays nothing.</summary>
    public static EnergyCosts Mains { get; } = new(default, default, ChargesEveryFrame: false);

    /// <summary>The cost of one copy of a frame. The attenuation is as in <see cref="MacHeader"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Energy ToTransmit(FrameClass frameClass, int bytesOnAir, int attenuation = 0)
    {
        if (IsFree(frameClass))
            return Energy.Zero;
        return attenuation > 0 && TransmitByAttenuation is { } costs
            ? Of(costs[attenuation / SinrConfig.LevelsPerDb], bytesOnAir)
            : Of(Transmit, bytesOnAir);
    }

    /// <summary>The cost of the further copies in a train, and of listening in the gaps before them.</summary>
    public Energy ToRepeat(FrameClass frameClass, int bytesOnAir, int repeats, int attenuation = 0)
    {
        if (repeats == 0 || !ChargesRepeats || IsFree(frameClass))
            return Energy.Zero;
        Int128 each =
            (Int128)ToTransmit(frameClass, bytesOnAir, attenuation).Quanta + ToListen(LowPowerListening.Gap).Quanta;
        return new Energy((long)Int128.Min(each * repeats, long.MaxValue));
    }

    /// <summary>The cost of a frame with its whole train, if it has one.</summary>
    public Energy ToSend(FrameClass frameClass, int bytesOnAir, PhyConfig phy, int attenuation = 0)
    {
        Energy first = ToTransmit(frameClass, bytesOnAir, attenuation);
        if (!phy.SendsTrains)
            return first;
        Energy rest = ToRepeat(frameClass, bytesOnAir, phy.Repeats(bytesOnAir), attenuation);
        return new Energy((long)Int128.Min((Int128)first.Quanta + rest.Quanta, long.MaxValue));
    }

    public Energy ToListen(SimTime time) => new((long)(Math.BigMul(ListenRate, time.Microseconds) / 1_000_000));

    public Energy ToReceive(FrameClass frameClass, int bytesOnAir) =>
        IsFree(frameClass) ? Energy.Zero : Of(Receive, bytesOnAir);

    /// <summary>
    /// The cost of a frame. It saturates, so a cost too large to count is more than any battery holds.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Energy Of(RadioCost cost, int bytesOnAir)
    {
        long frames = Fragments ? Ieee802154.FragmentCount(bytesOnAir) : 1;
        if ((ulong)(cost.PerFrame.Quanta | cost.PerByte.Quanta) <= int.MaxValue)
            return new Energy((cost.PerFrame.Quanta * frames) + (cost.PerByte.Quanta * bytesOnAir));
        Int128 quanta = Math.BigMul(cost.PerFrame.Quanta, frames) + Math.BigMul(cost.PerByte.Quanta, bytesOnAir);
        return new Energy((long)Int128.Min(quanta, long.MaxValue));
    }

    private bool IsFree(FrameClass frameClass) => !ChargesEveryFrame && frameClass == FrameClass.Control;
}
