namespace Emulator.Coordinator.Faults;

/// <summary>
/// Selective forwarding: a share of some sensors' data frames never leaves, and their protocols are not told.
/// Overlapping shares are independent.
/// </summary>
internal sealed class MuteFault(FaultEntry entry) : Fault(entry)
{
    private readonly Func<FaultContext, IReadOnlyList<int>> _selectTargets = entry.TargetSelector(entry.Settings.Mute!);

    public override double MutedShare { get; } = entry.Settings.Share ?? 1;

    public override bool IsNoise => true;

    protected override IReadOnlyList<int> SelectSensors(FaultContext context) => _selectTargets(context);
}
