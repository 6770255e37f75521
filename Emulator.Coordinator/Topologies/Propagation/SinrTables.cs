using System.Collections.Immutable;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Coordinator.Topologies.Propagation;

/// <summary>Tabulates the exponentials that the sensors' receivers need.</summary>
internal static class SinrTables
{
    private const double BitsPerMicrosecond = 8.0 / Ieee802154.MicrosecondsPerByte;

    /// <summary>From this SINR on, fewer than one frame in a million million has a bit error.</summary>
    private const int ErrorFreeSinr = 4;

    /// <summary>The power of the weakest signal. Rounding to an integer changes it by less than a level does.</summary>
    private const double MinPower = 256;

    private static readonly Lazy<ImmutableArray<long>> Powers = new(() =>
        [
            .. Enumerable
                .InfiniteSequence(0, 1)
                .Select(level => (long)Math.Round(MinPower * Math.Pow(10, SinrConfig.ToDb(level) / 10)))
                .TakeWhile(power => power <= SinrConfig.MaxPower),
        ]
    );

    private static readonly Lazy<ImmutableArray<double>> Hazards = new(() =>
        [
            .. Enumerable
                .Range(0, ErrorFreeSinr * SinrConfig.SinrSteps)
                .Select(step => OqpskErrors.BitErrorRateAtRatio((double)step / SinrConfig.SinrSteps))
                .Select(errorRate => -Math.Log(1 - errorRate) * BitsPerMicrosecond),
        ]
    );

    public static SinrConfig For(RadioSettings radio, Deployment deployment)
    {
        int minNoise = Enumerable.Range(0, deployment.Ids.Length).Min(sensor => NoiseLevel(radio, deployment, sensor));
        return new SinrConfig(
            SinrConfig.ToLevel(radio.TxPowerDbm!.Value),
            minNoise - SinrConfig.ToLevel(radio.InterferenceFloorDb!.Value),
            Powers.Value,
            SinrConfig.ToLevel(radio.CcaDbm!.Value),
            Hazards.Value
        );
    }

    public static int NoiseLevel(RadioSettings radio, Deployment deployment, int sensor) =>
        SinrConfig.ToLevel(deployment.NoiseDbm?[sensor] ?? radio.NoiseDbm ?? 0);
}
