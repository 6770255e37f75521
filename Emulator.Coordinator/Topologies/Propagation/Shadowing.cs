using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Determinism;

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
    public const double MaxDeviations = 4;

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
        _frameBits = 8 * OqpskErrors.DataFrameBytes(scenario.Traffic);
        _snrAtRangeDb = OqpskErrors.SnrFor(0.5, _frameBits);
        _minMarginDb = OqpskErrors.SnrFor(Math.Max(scenario.Topology.MinPdr, 1e-7), _frameBits) - _snrAtRangeDb - 0.01;
    }

    public double MaxOffsetDb => MaxDeviations * _deviationDb;

    /// <summary>The length of the longest possible link, as a multiple of the range.</summary>
    public double MaxReach => Math.Pow(10, (MaxOffsetDb - _minMarginDb) / (10 * _exponent));

    /// <summary>
    /// A pair's shadowing offset. It is the same in both directions, and stays the same when they move.
    /// </summary>
    public double OffsetDb(int a, int b) =>
        _deviationDb == 0
            ? 0
            : _deviationDb * Math.Clamp(_rng.Normal(Math.Min(a, b), Math.Max(a, b)), -MaxDeviations, MaxDeviations);

    /// <summary>
    /// The probability that a data frame is received, over a distance given as a multiple of the range.
    /// </summary>
    public double Probability(int from, int to, double distance)
    {
        double marginDb = OffsetDb(from, to) - (10 * _exponent * Math.Log10(distance));
        if (marginDb < _minMarginDb)
            return 0;
        return marginDb > OqpskErrors.SaturationDb
            ? 1
            : OqpskErrors.FrameSuccessRate(_snrAtRangeDb + marginDb, _frameBits);
    }
}
