using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>What noise and other signals do to a frame. All sensors of a region share one.</summary>
internal abstract class ErrorModel
{
    /// <summary>The summed power at which carrier sense finds the channel busy.</summary>
    public abstract long CcaPower { get; }

    public abstract long PowerOf(int level);

    /// <summary>Whether a receiver can synchronise to a frame's preamble.</summary>
    public abstract bool CanLock(long signal, long noise, long interference);

    /// <summary>The probability that a chunk of a frame, over which nothing changes, has no bit error.</summary>
    public abstract double Survival(long signal, long noise, long interference, SimTime duration);
}

/// <summary>For radio models with no signal strength: all signals are equal, and any overlap ruins a frame.</summary>
internal sealed class OverlapErrorModel : ErrorModel
{
    public override long CcaPower => long.MaxValue;

    public override long PowerOf(int level) => 1;

    public override bool CanLock(long signal, long noise, long interference) => true;

    public override double Survival(long signal, long noise, long interference, SimTime duration) =>
        interference == 0 ? 1 : 0;
}

/// <summary>Bit errors by signal to interference and noise ratio (SINR), which gives the capture effect.</summary>
internal sealed class SinrErrorModel(SinrConfig config) : ErrorModel
{
    /// <summary>The SNR, as a level, under which <see cref="CanLock"/> is false for certain.</summary>
    public const int MinLockSnr = -505;

    /// <summary>An SINR of -5 dB, in steps of the table.</summary>
    private const long MinLockSinr = 324;

    public override long CcaPower => Math.Max(1, PowerOf(config.CcaLevel));

    public override long PowerOf(int level) =>
        level < config.MinLevel ? 0 : config.Powers[Math.Min(level - config.MinLevel, config.Powers.Length - 1)];

    public override bool CanLock(long signal, long noise, long interference) =>
        signal * SinrConfig.SinrSteps > MinLockSinr * Math.Min(noise + interference, 4 * SinrConfig.MaxPower);

    public override double Survival(long signal, long noise, long interference, SimTime duration)
    {
        long total = noise + interference;
        if (signal / SinrConfig.ErrorFreeSinr >= total)
            return 1;
        long step = ((signal * SinrConfig.SinrSteps) + (total / 2)) / total;
        return step < config.Survival.Length ? Raise(config.Survival[(int)step], duration.Microseconds) : 1;
    }

    /// <summary>Exponentiation by squaring, which unlike <see cref="Math.Pow"/> is the same on every machine.</summary>
    private static double Raise(double value, long exponent)
    {
        double result = 1;
        for (; exponent > 0; exponent >>= 1, value *= value)
            result *= (exponent & 1) == 1 ? value : 1;
        return result;
    }
}
