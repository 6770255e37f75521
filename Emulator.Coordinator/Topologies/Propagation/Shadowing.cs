using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Frames;

namespace Emulator.Coordinator.Topologies.Propagation;

/// <summary>
/// Log-normal shadowing. The signal falls with the logarithm of distance, and each pair of sensors has its own fixed
/// offset. A sensor's range is the distance at which a link with no offset delivers half of all data frames.
/// </summary>
internal sealed class Shadowing
{
    /// <summary>
    /// Offsets are truncated at this many standard deviations, so that only nearby pairs can have a link.
    /// </summary>
    private const double MaxDeviations = 4;

    /// <summary>
    /// This far above the level at the range a link delivers every frame, and this far below it none.
    /// </summary>
    private const double SaturationDb = 12;

    private readonly CounterRng _rng;
    private readonly double _exponent;
    private readonly double _deviationDb;
    private readonly int _frameBits;
    private readonly double _snrAtRangeDb;
    private readonly double _minMarginDb;

    public Shadowing(Scenario scenario)
    {
        _rng = new CounterRng(scenario.Seed, "shadowing");
        _exponent = scenario.Radio.PathLossExponent!.Value;
        _deviationDb = scenario.Radio.ShadowingDb!.Value;
        _frameBits =
            8
            * Math.Min(
                FrameMeter.HeaderBytes + scenario.Traffic.PayloadBytes,
                Emulator.Nodes.Radio.Phy.Ieee802154.MaxFrameBytes
            );
        _snrAtRangeDb = SnrFor(0.5);
        _minMarginDb = SnrFor(Math.Max(scenario.Topology.MinPdr, 1e-7)) - _snrAtRangeDb - 0.01;
    }

    /// <summary>The length of the longest possible link, as a multiple of the range.</summary>
    public double MaxReach => Math.Pow(10, ((MaxDeviations * _deviationDb) - _minMarginDb) / (10 * _exponent));

    /// <summary>IEEE 802.15.4's bit error rate for O-QPSK at 2.4 GHz.</summary>
    public static double BitErrorRate(double snrDb)
    {
        double snr = Math.Pow(10, snrDb / 10);
        double sum = 0;
        double binomial = 16;
        for (int k = 2; k <= 16; k++)
        {
            binomial = binomial * (17 - k) / k;
            sum += (k % 2 == 0 ? 1 : -1) * binomial * Math.Exp(20 * snr * ((1.0 / k) - 1));
        }

        return Math.Clamp(sum / 30, 0, 0.5);
    }

    /// <summary>
    /// A pair's shadowing offset. It is the same in both directions, and stays the same when they move.
    /// </summary>
    public double OffsetDb(int a, int b) =>
        _deviationDb * Math.Clamp(_rng.Normal(Math.Min(a, b), Math.Max(a, b)), -MaxDeviations, MaxDeviations);

    /// <summary>
    /// The probability that a data frame is received, over a distance given as a multiple of the range.
    /// </summary>
    public double Probability(int from, int to, double distance)
    {
        double marginDb = OffsetDb(from, to) - (10 * _exponent * Math.Log10(distance));
        if (marginDb < _minMarginDb)
            return 0;
        return marginDb > SaturationDb ? 1 : FrameSuccessRate(_snrAtRangeDb + marginDb);
    }

    private double FrameSuccessRate(double snrDb) => Math.Pow(1 - BitErrorRate(snrDb), _frameBits);

    /// <summary>Finds by bisection the signal-to-noise ratio at which a frame has this probability.</summary>
    private double SnrFor(double probability)
    {
        double low = -SaturationDb;
        double high = SaturationDb;
        for (int i = 0; i < 50; i++)
        {
            double middle = (low + high) / 2;
            if (FrameSuccessRate(middle) < probability)
                low = middle;
            else
                high = middle;
        }

        return high;
    }
}
