using System.Collections.Immutable;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>
/// The tables of the SINR model. The coordinator computes them, because logarithms and exponentials may round
/// differently on another machine. A level is in hundredths of a dBm, and a power is linear.
/// </summary>
/// <param name="TransmitLevel">The level at which sensors send, unless a protocol asks for less.</param>
/// <param name="MinLevel">The level of the first power. A weaker signal is left out.</param>
/// <param name="Powers">The power of each level. A stronger signal counts as the last.</param>
/// <param name="CcaLevel">The summed level at which carrier sense finds the channel busy.</param>
/// <param name="Hazards">
/// The <see cref="ErrorModel.Hazard"/> of a microsecond, for each SINR in steps of 1 / <see cref="SinrSteps"/>. The
/// last holds for every higher SINR.
/// </param>
internal readonly record struct SinrConfig(
    int TransmitLevel,
    int MinLevel,
    ImmutableArray<long> Powers,
    int CcaLevel,
    ImmutableArray<double> Hazards
)
{
    public const int LevelsPerDb = 100;
    public const int SinrSteps = 1024;

    /// <summary>Leaves room to sum a thousand signals, and to multiply one by <see cref="SinrSteps"/>.</summary>
    public const long MaxPower = 1L << 52;

    public static int ToLevel(double db) => (int)Math.Round(db * LevelsPerDb);

    public static double ToDb(int level) => (double)level / LevelsPerDb;
}
