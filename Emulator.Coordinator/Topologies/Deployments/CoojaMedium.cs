using Emulator.Nodes.Radio.Medium;

namespace Emulator.Coordinator.Topologies.Deployments;

/// <summary>
/// One of Cooja's radio media that link motes by distance. Distances are multiples of the sender's range, so a medium
/// scales with <c>topology.range</c> as it does with a mote's output power in Cooja.
/// </summary>
/// <param name="TransmitRatio">The chance that a frame gets on the air, drawn once for all of its receivers.</param>
internal abstract record CoojaMedium(double TransmitRatio)
{
    /// <summary>Rounded as a link's PRR is, so that a link with no other loss has exactly this ratio.</summary>
    public double ScaledTransmitRatio => Math.Round(TransmitRatio * RegionLinks.PrrScale) / RegionLinks.PrrScale;

    public abstract bool IsLossy { get; }

    /// <summary>How far a frame collides with others. At least 1.</summary>
    public virtual double InterferenceInRanges => 1;

    /// <summary>The chance that a receiver in range gets a frame that is sent.</summary>
    public double Probability(double squaredDistance) =>
        Disturbs(squaredDistance) ? TransmitRatio * Reception(squaredDistance) : 0;

    /// <summary>Cooja leaves out a mote that is exactly on the larger of its two circles.</summary>
    public bool Disturbs(double squaredDistance) => squaredDistance < InterferenceInRanges * InterferenceInRanges;

    /// <summary>The chance that a receiver in range gets a frame that is on the air.</summary>
    protected abstract double Reception(double squaredDistance);
}

/// <summary>The Unit Disk Graph Medium.</summary>
/// <param name="TransmitRatio">The chance that a frame gets on the air.</param>
/// <param name="ReceiveRatio">The chance of reception at the edge of the range.</param>
/// <param name="IsLossConstant">
/// Whether that chance holds at every distance. If not, the loss grows with the square of the distance.
/// </param>
/// <param name="InterferenceInRanges">How far a frame collides with others. At least 1.</param>
internal sealed record Udgm(double TransmitRatio, double ReceiveRatio, bool IsLossConstant, double InterferenceInRanges)
    : CoojaMedium(TransmitRatio)
{
    public override bool IsLossy => TransmitRatio < 1 || ReceiveRatio < 1;

    public override double InterferenceInRanges { get; } = InterferenceInRanges;

    protected override double Reception(double squaredDistance) =>
        IsLossConstant ? ReceiveRatio : 1 - (squaredDistance * (1 - ReceiveRatio));
}

/// <summary>Log-distance path loss with Gaussian noise on each frame, and a logistic curve for the PRR.</summary>
/// <param name="TransmitRatio">The chance that a frame gets on the air.</param>
/// <param name="MarginAtRangeDb">The signal at the edge of the range, above the level that delivers half.</param>
/// <param name="PathLossExponent">How fast the signal falls with distance.</param>
/// <param name="NoiseDb">The standard deviation of the noise.</param>
internal sealed record LogisticLoss(
    double TransmitRatio,
    double MarginAtRangeDb,
    double PathLossExponent,
    double NoiseDb
) : CoojaMedium(TransmitRatio)
{
    public override bool IsLossy => true;

    /// <summary>
    /// The mean of the curve over the noise, by the trapezoidal rule out to six standard deviations. Steps of at most
    /// 1 dB and one deviation keep its error under a millionth.
    /// </summary>
    protected override double Reception(double squaredDistance)
    {
        double marginDb = MarginAtRangeDb - (5 * PathLossExponent * Math.Log10(Math.Max(squaredDistance, 1e-18)));
        int stepsPerDeviation = (int)NoiseDb + 1;
        double sum = 0;
        double weights = 0;
        for (int step = -6 * stepsPerDeviation; step <= 6 * stepsPerDeviation; step++)
        {
            double deviations = (double)step / stepsPerDeviation;
            double weight = Math.Exp(-deviations * deviations / 2);
            sum += weight / (1 + Math.Exp(-marginDb - (deviations * NoiseDb)));
            weights += weight;
        }

        return sum / weights;
    }
}
