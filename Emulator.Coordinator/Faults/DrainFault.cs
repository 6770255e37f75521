using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Faults;

/// <summary>Sensors lose an amount of energy at once, or all that they have if that is less.</summary>
internal sealed class DrainFault : Fault
{
    private readonly Func<FaultContext, IReadOnlyList<int>> _selectTargets;
    private readonly Energy _amount;

    public DrainFault(FaultEntry entry)
        : base(entry)
    {
        FaultSettings settings = entry.Settings;
        if (settings.For is not null)
        {
            throw new ScenarioException(
                $"{entry.Key}.for",
                "cannot be used with `drain`, because energy does not come back."
            );
        }

        if (settings.Drain!.Ids?.Contains(entry.Network.Id(entry.Network.Source)) == true)
            throw entry.Problem("names the source, which is mains powered.");
        entry.Scenario.Energy.CheckAmount($"{entry.Key}.amount", settings.Amount);
        _amount = entry.Scenario.Energy.ToEnergy(
            settings.Amount ?? throw entry.Problem("needs `amount`, the energy that each sensor loses.")
        );
        _selectTargets = entry.TargetSelector(settings.Drain);
    }

    public override SimTime End => Start;

    public override bool CanCutOffAt(SimTime time) => true;

    protected override IReadOnlyList<int> SelectSensors(FaultContext context) => _selectTargets(context);

    protected override IEnumerable<SensorFault> EffectsOn(int sensor) =>
        [new SensorFault(new SensorId(sensor), SensorFaultKind.Drain, _amount.Quanta)];
}
