using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>
/// Decides at random whether a link loses, duplicates or delays a copy of a frame. Each draw is keyed by the link and
/// the sender's frame counter, so it does not depend on the order in which sensors run.
/// </summary>
internal readonly struct LossModel(SensorId receiver, PhyConfig config, RadioRng rng)
{
    /// <summary>Bernoulli loss. A fragmented frame is lost unless all its fragments arrive.</summary>
    /// <param name="signal">The frame on the air.</param>
    /// <param name="link">Its packet reception ratio is the probability that one fragment arrives.</param>
    /// <param name="conditions">The loss that applies to every link.</param>
    /// <param name="survival">The probability that noise and interference cause no bit error.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsLost(in Transmission signal, LinkState link, in ChannelConditions conditions, double survival = 1)
    {
        bool isLossless = link.Prr == RegionLinks.PrrScale && conditions.Loss == 0 && survival == 1;
        return !isLossless && DrawLoss(signal, (double)link.Prr / RegionLinks.PrrScale, conditions.Loss, survival);
    }

    /// <summary>The draw is keyed by the sender and not the link, so all receivers agree on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOnAir(in Transmission signal) =>
        config.TransmitRatio == 1
        || rng.Transmit.Uniform(signal.Sender.Index, signal.Counter) < PerFrame(signal, config.TransmitRatio);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsDuplicated(in Transmission signal, in ChannelConditions conditions) =>
        conditions.Duplication > 0 && rng.Duplication.Uniform(LinkKey(signal), signal.Counter) < conditions.Duplication;

    /// <summary>A uniform number of microseconds from 0 to the maximum jitter, inclusive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime Jitter(in Transmission signal, bool isDuplicate)
    {
        if (config.MaxJitter == SimTime.Zero)
            return SimTime.Zero;
        double draw = rng.Jitter.Uniform(LinkKey(signal), (2 * signal.Counter) + (isDuplicate ? 1 : 0));
        return new SimTime((long)(draw * (config.MaxJitter.Microseconds + 1)));
    }

    private bool DrawLoss(in Transmission signal, double prr, double loss, double survival)
    {
        double perFrame = survival * PerFrame(signal, prr / config.TransmitRatio * (1 - loss));
        return perFrame < 1 && rng.Loss.Uniform(LinkKey(signal), signal.Counter) >= perFrame;
    }

    private double PerFrame(in Transmission signal, double perFragment)
    {
        int fragments = config.Fragments ? Ieee802154.FragmentCount(signal.Bytes) : 1;

        // Math.Pow may round differently on another machine, and repeated multiplication does not.
        double perFrame = perFragment;
        for (int i = 1; i < fragments; i++)
            perFrame *= perFragment;
        return perFrame;
    }

    private long LinkKey(in Transmission signal) => ((long)signal.Sender.Index << 32) + receiver.Index;
}
