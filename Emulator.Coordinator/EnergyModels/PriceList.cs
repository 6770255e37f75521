using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Power;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Coordinator.EnergyModels;

/// <summary>
/// The energy models: what a sensor of a given range pays under a resolved scenario. docs/energy.md has the sources.
/// </summary>
internal sealed class PriceList(Scenario scenario)
{
    private const double ElectronicsPicojoulesPerBit = 50_000;
    private const double AmplifierPicojoulesPerBitAndSquareMetre = 100;
    private const long Volts = 3;

    private static readonly Chip Cc2420 = new(TransmitMicroamps: 17_400, ReceiveMicroamps: 18_800, SleepMicroamps: 20);
    private static readonly Chip Cc2650 = new(TransmitMicroamps: 6_100, ReceiveMicroamps: 5_900, SleepMicroamps: 1);

    private readonly EnergySettings _energy = scenario.Energy;

    /// <summary>The size of the frame by which a sensor is judged able or alive.</summary>
    private readonly int _dataFrameBytes = scenario
        .RadioRules(hasWeakLinks: false)
        .BytesOnAir(FrameMeter.HeaderBytes + scenario.Traffic.PayloadBytes);

    public EnergyCosts For(double range)
    {
        bool chargesAll = _energy.Charge == Charge.All;
        return _energy.Model switch
        {
            EnergyModel.Unit => PerFrame(_energy.ToEnergy(_energy.Transmit!.Value)),
            EnergyModel.RangePower => PerFrame(
                Rounded(Math.Pow(range, _energy.Alpha!.Value) * _energy.ToEnergy(1).Quanta, range)
            ),
            EnergyModel.FirstOrder => new EnergyCosts(
                new RadioCost(
                    Energy.Zero,
                    Rounded(
                        8 * (ElectronicsPicojoulesPerBit + (AmplifierPicojoulesPerBitAndSquareMetre * range * range)),
                        range
                    )
                ),
                new RadioCost(Energy.Zero, Rounded(8 * ElectronicsPicojoulesPerBit, range)),
                chargesAll
            ),
            _ => (_energy.Model == EnergyModel.Cc2420 ? Cc2420 : Cc2650).Prices(_energy.DutyCycle!.Value, chargesAll),
        };

        EnergyCosts PerFrame(Energy transmit) =>
            new(
                new RadioCost(transmit, Energy.Zero),
                new RadioCost(_energy.ToEnergy(_energy.Receive!.Value), Energy.Zero),
                chargesAll,
                scenario.Radio.Mac != Mac.Ideal
            );
    }

    /// <summary>What sending and hearing one broadcast cost at that range.</summary>
    public (Energy Transmit, Energy Receive) OfBroadcast(double range)
    {
        EnergyCosts prices = For(range);
        return (
            prices.ToTransmit(FrameClass.Data, _dataFrameBytes),
            prices.ToReceive(FrameClass.Data, _dataFrameBytes)
        );
    }

    private static Energy Rounded(double quanta, double range) =>
        quanta < 1e17
            ? new Energy((long)Math.Round(quanta))
            : throw new ScenarioException(
                "energy.model",
                $"makes one transmission over {SettingText.Of(range)} m cost more than can be counted."
            );

    /// <summary>A volt times a microamp times a microsecond is a picojoule.</summary>
    private sealed record Chip(long TransmitMicroamps, long ReceiveMicroamps, long SleepMicroamps)
    {
        public EnergyCosts Prices(decimal dutyCycle, bool chargesAll) =>
            new(
                ByAirtime(TransmitMicroamps),
                ByAirtime(ReceiveMicroamps),
                chargesAll,
                Fragments: true,
                IdleRate: (long)
                    Math.Round(
                        Volts * ((dutyCycle * ReceiveMicroamps) + ((1 - dutyCycle) * SleepMicroamps)) * 1_000_000
                    ),
                SleepRate: Volts * SleepMicroamps * 1_000_000
            );

        private static RadioCost ByAirtime(long microamps)
        {
            var perByte = new Energy(Volts * microamps * Ieee802154.MicrosecondsPerByte);
            return new RadioCost(perByte * Ieee802154.PhyHeaderBytes, perByte);
        }
    }
}
