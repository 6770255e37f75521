using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Faults;

/// <summary>Sensors are absent from the start of the run, and boot for the first time when the fault ends.</summary>
internal sealed class JoinFault : Fault
{
    private readonly Func<FaultContext, IReadOnlyList<int>> _selectTargets;

    public JoinFault(FaultEntry entry)
        : base(entry)
    {
        FaultSettings settings = entry.Settings;
        if (settings.For is not null || settings.Every is not null)
        {
            throw new ScenarioException(
                $"{entry.Key}.{(settings.For is null ? "every" : "for")}",
                "cannot be used with `join`, because a sensor joins once, at `at` plus `after`."
            );
        }

        if (settings.Join!.Relays is not null)
            throw entry.Problem("asks for relays, but there are none before the run begins.");
        End = settings.At!.Value + (settings.After ?? SimTime.Zero);
        if (End == SimTime.Zero)
            throw entry.Problem("needs `after`, the time for which the sensors are absent.");
        _selectTargets = entry.TargetSelector(settings.Join);
    }

    public override SimTime Start => SimTime.Zero;

    public override SimTime End { get; }

    public override bool Crashes => true;

    protected override IReadOnlyList<int> SelectSensors(FaultContext context) => _selectTargets(context);

    protected override IEnumerable<SensorFault> EffectsOn(int sensor) =>
        [new SensorFault(new SensorId(sensor), SensorFaultKind.Absent)];
}
