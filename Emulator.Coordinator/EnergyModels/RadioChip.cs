using Emulator.Nodes.Api;
using Emulator.Nodes.Power;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Coordinator.EnergyModels;

/// <summary>
/// A radio chip's currents, from its data sheet. A volt times a microamp times a microsecond is a picojoule.
/// </summary>
internal sealed record RadioChip(long TransmitMicroamps, long ReceiveMicroamps, long SleepMicroamps)
{
    private const long Volts = 3;
    private const long MicrosecondsPerSecond = 1_000_000;

    public static RadioChip Cc2420 { get; } =
        new(TransmitMicroamps: 17_400, ReceiveMicroamps: 18_800, SleepMicroamps: 20);

    public static RadioChip Cc2650 { get; } = new(TransmitMicroamps: 6_100, ReceiveMicroamps: 5_900, SleepMicroamps: 1);

    public EnergyCosts Costs(decimal dutyCycle, bool chargesEveryFrame)
    {
        decimal idleMicroamps = (dutyCycle * ReceiveMicroamps) + ((1 - dutyCycle) * SleepMicroamps);
        return new EnergyCosts(
            ByAirtime(TransmitMicroamps),
            ByAirtime(ReceiveMicroamps),
            chargesEveryFrame,
            Fragments: true,
            IdleRate: (long)Math.Round(Volts * idleMicroamps * MicrosecondsPerSecond),
            SleepRate: Volts * SleepMicroamps * MicrosecondsPerSecond
        );
    }

    private static RadioCost ByAirtime(long microamps)
    {
        var perByte = new Energy(Volts * microamps * Ieee802154.MicrosecondsPerByte);
        return new RadioCost(perByte * Ieee802154.PhyHeaderBytes, perByte);
    }
}
