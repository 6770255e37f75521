using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio;

namespace Emulator.Coordinator.Faults;

/// <summary>
/// Copies are lost, repeated or delayed everywhere. Overlapping chances act one after the other, and delays add up.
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

    private static double Either(double prr, double? other) =>
        other is null ? prr : 1 - ((1 - prr) * (1 - other.Value));
}
