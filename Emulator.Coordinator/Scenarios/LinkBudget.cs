using Emulator.Coordinator.Settings;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Coordinator.Scenarios;

/// <summary>
/// Relates the SINR model's reference loss to its range: the distance at which a link with no shadowing delivers half
/// of all data frames. A scenario gives one of the two, and the other follows.
/// </summary>
internal static class LinkBudget
{
    /// <summary>The distance in metres under which a signal grows no stronger.</summary>
    public const double ReferenceDistance = 1;

    /// <summary>The bits of a data frame on the air, with the preamble.</summary>
    public static int FrameBits(Scenario scenario) =>
        8 * (OqpskErrors.DataFrameBytes(scenario.Traffic) + Ieee802154.PhyHeaderBytes);

    public static double PowerAtRangeDbm(Scenario scenario) =>
        scenario.Radio.NoiseDbm!.Value + OqpskErrors.SnrFor(0.5, FrameBits(scenario));

    /// <summary>Gives a scenario that has a reference loss the range that follows from it.</summary>
    public static TopologySettings WithDerivedRange(Scenario scenario)
    {
        if (scenario.Radio is not { ReferenceLossDb: { } loss, TxPowerDbm: { } power, PathLossExponent: { } exponent })
            return scenario.Topology;
        double range = Math.Round(Math.Pow(10, (power - loss - PowerAtRangeDbm(scenario)) / (10 * exponent)), 6);
        string problem = $"gives a range of {SettingText.Of(range)} m with this power, noise and frame size";
        if (scenario.Topology.Range is { } given && Math.Abs(given - range) > 1e-5)
        {
            throw new ScenarioException(
                "radio.reference_loss_db",
                $"{problem}, and topology.range is {SettingText.Of(given)}. Give only one of the two."
            );
        }

        return range is > ReferenceDistance and <= TopologySettings.MaxDistance
            ? scenario.Topology with
            {
                Range = scenario.Topology.Range ?? range,
            }
            : throw new ScenarioException("radio.reference_loss_db", $"{problem}, which cannot be emulated.");
    }
}
