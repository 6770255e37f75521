namespace Emulator.Coordinator.Faults;

/// <summary>Sensors stop, and lose their memory and timers. They reboot when their last crash ends.</summary>
internal sealed class CrashFault(FaultEntry entry) : Fault(entry)
{
    private readonly Func<FaultContext, IReadOnlyList<int>> _selectTargets = entry.TargetSelector(
        entry.Settings.Crash!
    );

    public override bool Crashes => true;

    protected override IReadOnlyList<int> SelectSensors(FaultContext context) => _selectTargets(context);
}
