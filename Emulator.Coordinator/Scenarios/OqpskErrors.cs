using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Coordinator.Scenarios;

/// <summary>The bit and frame errors of IEEE 802.15.4's O-QPSK at 2.4 GHz.</summary>
internal static class OqpskErrors
{
    /// <summary>Above this signal-to-noise ratio (SNR) every frame arrives, and below its negative none.</summary>
    public const double SaturationDb = 12;

    /// <summary>The size of a broadcast's frame, or of its first fragment.</summary>
    public static int DataFrameBytes(TrafficSettings traffic) =>
        Math.Min(FrameMeter.HeaderBytes + traffic.PayloadBytes, Ieee802154.MaxFrameBytes);

    public static double BitErrorRate(double snrDb) => BitErrorRateAtRatio(Math.Pow(10, snrDb / 10));

    public static double BitErrorRateAtRatio(double snr)
    {
        double sum = 0;
        double binomial = 16;
        for (int k = 2; k <= 16; k++)
        {
            binomial = binomial * (17 - k) / k;
            sum += (k % 2 == 0 ? 1 : -1) * binomial * Math.Exp(20 * snr * ((1.0 / k) - 1));
        }

        return Math.Clamp(sum / 30, 0, 0.5);
    }

    public static double FrameSuccessRate(double snrDb, int bits) => Math.Pow(1 - BitErrorRate(snrDb), bits);

    /// <summary>Finds by bisection the SNR at which a frame has this probability.</summary>
    public static double SnrFor(double probability, int bits)
    {
        double low = -SaturationDb;
        double high = SaturationDb;
        for (int i = 0; i < 50; i++)
        {
            double middle = (low + high) / 2;
            if (FrameSuccessRate(middle, bits) < probability)
                low = middle;
            else
                high = middle;
        }

        return high;
    }
}
