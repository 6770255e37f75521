using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Coordinator.Faults;

/// <summary>
/// Loses, duplicates or delays copies of frames everywhere. Overlapping probabilities are independent, and delays add
/// up.
/// </summary>
internal sealed class ChannelFault(FaultEntry entry) : Fault(entry)
{
    private readonly FaultSettings _settings = entry.Settings;

    public override bool IsNoise => _settings.Duplicate is null;

    public override ChannelConditions Affect(ChannelConditions conditions) =>
        new(
            Either(conditions.Loss, _settings.Loss),
            Either(conditions.Duplication, _settings.Duplicate),
            conditions.Delay + (_settings.Delay ?? SimTime.Zero)
        );

    /// <summary>The probability that at least one of two independent events happens.</summary>
    private static double Either(double first, double? second) =>
        second is null ? first : 1 - ((1 - first) * (1 - second.Value));
}
