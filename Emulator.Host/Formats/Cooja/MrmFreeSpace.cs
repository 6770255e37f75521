using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.UserMessages;
using MathNet.Numerics.Distributions;

namespace Emulator.Host.Formats.Cooja;

/// <summary>
/// Cooja's Multi-path Ray-tracer Medium without obstacles. The direct ray loses what Friis's equation says, and a frame
/// arrives if its normally distributed signal-to-noise ratio passes a threshold. Motes transmit at 0 dBm.
/// </summary>
/// <param name="BudgetDb">The path loss at which half of all frames arrive.</param>
/// <param name="DeviationDb">The standard deviation of the gain and the noise together.</param>
/// <param name="FrequencyMhz">The carrier's frequency.</param>
internal sealed record MrmFreeSpace(double BudgetDb, double DeviationDb, double FrequencyMhz)
{
    /// <summary>Every pair of motes gets a link, so the work grows with the square of their number.</summary>
    private const int MaxMotes = 3000;

    /// <summary>The speed of light, as a wavelength in metres times a frequency in MHz.</summary>
    private const double LightSpeed = 299.792458;

    public double HalfDeliveryDistance => Math.Pow(10, (BudgetDb - LossAtOneMetreDb) / 20);

    private double LossAtOneMetreDb => 32.44 + (20 * Math.Log10(FrequencyMhz / 1000));

    /// <summary>Returns null for a medium that needs its rays traced.</summary>
    public static MrmFreeSpace? Read(MediumFields fields)
    {
        if (fields.Element("obstacles")?.HasElements == true || fields.IsTrue("rt_disallow_direct_path"))
            return null;
        double noise = fields.Decibels("bg_noise_mean") ?? -100;
        double sensitivity = fields.Decibels("rx_sensitivity") ?? -100;
        double neededDbm = noise + (fields.Decibels("snr_threshold") ?? 6);
        if (sensitivity > noise)
            neededDbm = Math.Max(neededDbm, sensitivity);
        double variance =
            (fields.Number(0, 1e4, "system_gain_var") ?? 4) + (fields.Number(0, 1e4, "bg_noise_var") ?? 1);
        return new MrmFreeSpace(
            (fields.Decibels("system_gain_mean") ?? 0) - neededDbm,
            Math.Sqrt(variance),
            fields.Number(1e-3, 1e6, "frequency") ?? LightSpeed / fields.Number(1e-3, 1e6, "wavelength") ?? 2400
        );
    }

    public List<(int From, int To, double Probability)> Links(Position[] motes, string where)
    {
        if (motes.Length > MaxMotes)
        {
            throw new InputException(
                where,
                $"MRM's links are worked out for at most {MaxMotes:N0} motes. Give --range."
            );
        }

        var links = new List<(int, int, double)>();
        for (int from = 0; from < motes.Length; from++)
        {
            for (int to = 0; to < motes.Length; to++)
            {
                if (from != to && Probability(motes[from], motes[to]) is >= 1e-6 and var probability)
                    links.Add((from, to, probability));
            }
        }

        return links;
    }

    /// <summary>MRM works in two dimensions.</summary>
    private double Probability(Position from, Position to)
    {
        double metres = double.Hypot(from.X - to.X, from.Y - to.Y);
        double marginDb = BudgetDb - Math.Max(0, LossAtOneMetreDb + (20 * Math.Log10(metres)));
        if (DeviationDb == 0)
            return marginDb >= 0 ? 1 : 0;
        return Normal.CDF(0, DeviationDb, marginDb);
    }
}
