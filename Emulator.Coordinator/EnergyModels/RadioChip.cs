using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;
using Emulator.Nodes.Power;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Coordinator.EnergyModels;

/// <summary>
/// A radio chip's currents, from its data sheet. A volt times a microamp times a microsecond is a picojoule.
/// </summary>
/// <param name="Transmit">The current at each output power that the data sheet lists, the highest first.</param>
/// <param name="ReceiveMicroamps">The current while it listens or receives.</param>
/// <param name="SleepMicroamps">The current while it is off.</param>
internal sealed record RadioChip((int Dbm, long Microamps)[] Transmit, long ReceiveMicroamps, long SleepMicroamps)
{
    private const long Volts = 3;
    private const long MicrosecondsPerSecond = 1_000_000;

    public static RadioChip Cc2420 { get; } =
        new(
            [
                (0, 17_400),
                (-1, 16_500),
                (-3, 15_200),
                (-5, 13_900),
                (-7, 12_500),
                (-10, 11_200),
                (-15, 9_900),
                (-25, 8_500),
            ],
            ReceiveMicroamps: 18_800,
            SleepMicroamps: 20
        );

    public static RadioChip Cc2650 { get; } = new([(5, 9_100), (0, 6_100)], ReceiveMicroamps: 5_900, SleepMicroamps: 1);

    public EnergyCosts Costs(double powerDbm, decimal dutyCycle, bool chargesEveryFrame)
    {
        decimal idleMicroamps = (dutyCycle * ReceiveMicroamps) + ((1 - dutyCycle) * SleepMicroamps);
        return new EnergyCosts(
            ByAirtime(TransmitMicroamps(powerDbm)),
            ByAirtime(ReceiveMicroamps),
            chargesEveryFrame,
            Fragments: true,
            IdleRate: (long)Math.Round(Volts * idleMicroamps * MicrosecondsPerSecond),
            SleepRate: Volts * SleepMicroamps * MicrosecondsPerSecond,
            ListenRate: Volts * ReceiveMicroamps * MicrosecondsPerSecond,
            ChargesRepeats: true
        );
    }

    private static RadioCost ByAirtime(long microamps)
    {
        var perByte = new Energy(Volts * microamps * Ieee802154.MicrosecondsPerByte);
        return new RadioCost(perByte * Ieee802154.PhyHeaderBytes, perByte);
    }

    /// <summary>Interpolates linearly in the table. A power below the table costs what its lowest does.</summary>
    private long TransmitMicroamps(double dbm)
    {
        if (dbm > Transmit[0].Dbm)
        {
            throw new ScenarioException(
                "radio.tx_power_dbm",
                $"is {SettingText.Of(dbm)}, and this energy.model's chip sends at {Transmit[0].Dbm} dBm at most."
            );
        }

        foreach (var (high, low) in Transmit.Zip(Transmit.Skip(1)))
        {
            if (dbm >= low.Dbm)
            {
                return (long)
                    Math.Round(double.Lerp(low.Microamps, high.Microamps, (dbm - low.Dbm) / (high.Dbm - low.Dbm)));
            }
        }

        return Transmit[^1].Microamps;
    }
}
