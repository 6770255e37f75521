using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>
/// What noise and other signals do to a frame: bit errors by signal to interference and noise ratio (SINR), which gives
/// the capture effect. Under a model with no signal strength all signals are equal, and any overlap ruins a frame.
/// </summary>
internal sealed class ErrorModel(SinrConfig? sinr)
{
    /// <summary>The SNR, as a level, under which <see cref="CanLock"/> is false for certain.</summary>
    public const int MinLockSnr = -505;

    /// <summary>An SINR of -5 dB, in steps of the table.</summary>
    private const long MinLockSinr = 324;

    private readonly bool _hasSignalStrength = sinr is not null;
    private readonly int _minLevel = sinr?.MinLevel ?? 0;
    private readonly ImmutableArray<long> _powers = sinr?.Powers ?? [1];
    private readonly ImmutableArray<double> _hazards = sinr?.Hazards ?? [];

    /// <summary>The summed power at which carrier sense finds the channel busy.</summary>
    public long CcaPower => sinr is { } config ? Math.Max(1, PowerOf(config.CcaLevel)) : long.MaxValue;

    /// <summary>
    /// The probability of no bit error, which is exp(-hazard). It uses scaling and squaring, because
    /// <see cref="Math.Exp"/> may round differently on another machine. It is within one part in a million.
    /// </summary>
    public static double Survival(double hazard)
    {
        const int Squarings = 8;
        if (hazard is < 1e-9 or > 16)
            return hazard < 1 ? 1 : 0;
        double x = hazard / (1 << Squarings);
        double result = 1 - (x * (1 - (x * (1.0 / 2) * (1 - (x * (1.0 / 3) * (1 - (x * (1.0 / 4))))))));
        for (int i = 0; i < Squarings; i++)
            result *= result;
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long PowerOf(int level) => level < _minLevel ? 0 : _powers[Math.Min(level - _minLevel, _powers.Length - 1)];

    /// <summary>Whether a receiver can synchronise to a frame's preamble.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool CanLock(long signal, long noise, long interference) =>
        !_hasSignalStrength
        || signal * SinrConfig.SinrSteps > MinLockSinr * Math.Min(noise + interference, 4 * SinrConfig.MaxPower);

    /// <summary>
    /// The hazard of a chunk of a frame over which nothing changes: minus the logarithm of the probability that it has
    /// no bit error. The hazards of a frame's chunks add up.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Hazard(long signal, long noise, long interference, SimTime duration)
    {
        if (!_hasSignalStrength)
            return interference == 0 ? 0 : double.PositiveInfinity;
        long total = noise + interference;
        long step = Math.Min(((signal * SinrConfig.SinrSteps) + (total >> 1)) / total, _hazards.Length - 1);
        return _hazards[(int)step] * duration.Microseconds;
    }
}
