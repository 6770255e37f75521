namespace Emulator.Coordinator.Faults;

/// <summary>Makes the clocks and timers of some sensors run fast or slow. Overlapping drifts add up.</summary>
internal sealed class ClockFault(FaultEntry entry) : Fault(entry)
{
    private readonly Func<FaultContext, IReadOnlyList<int>> _selectTargets = entry.TargetSelector(
        entry.Settings.Clock!
    );

    public override long DriftPartsPerBillion { get; } =
        (long)
            Math.Round(
                (entry.Settings.Drift ?? throw entry.Problem("needs `drift`, the share by which the clocks run fast."))
                    * 1_000_000_000
            );

    protected override IReadOnlyList<int> SelectSensors(FaultContext context) => _selectTargets(context);
}
