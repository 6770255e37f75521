using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;

namespace Emulator.Coordinator.Faults;

/// <summary>
/// Sensors crash and reboot independently, as an alternating renewal process with exponential times. Each begins up.
/// </summary>
internal sealed class ChurnFault(FaultEntry entry) : Fault(entry)
{
    private readonly Func<FaultContext, IReadOnlyList<int>> _selectTargets = entry.TargetSelector(
        entry.Settings.Churn!
    );
    private readonly SimTime _meanUp = entry.Settings.Mtbf
        ?? throw entry.Problem("needs `mtbf`, the mean time for which a sensor stays up.");
    private readonly SimTime _meanDown = entry.Settings.Mttr
        ?? throw entry.Problem("needs `mttr`, the mean time for which a sensor stays down.");
    private readonly CounterRng _rng = new(entry.Scenario.Seed, "churn");
    private readonly PriorityQueue<int, (SimTime Time, int Sensor)> _transitions = new();
    private readonly SortedSet<int> _down = [];

    public override bool Crashes => true;

    public override IReadOnlyCollection<int> Affected => _down;

    public override bool HasTransitions => true;

    public override SimTime NextTransition => _transitions.TryPeek(out _, out var next) ? next.Time : SimTime.Never;

    public override (int Sensor, bool Begins) TakeTransition()
    {
        SimTime now = NextTransition;
        int sensor = _transitions.Dequeue();
        bool goesDown = !_down.Remove(sensor) && _down.Add(sensor);
        Schedule(sensor, now, goesDown ? _meanDown : _meanUp);
        return (sensor, goesDown);
    }

    protected override IReadOnlyList<int> SelectSensors(FaultContext context)
    {
        IReadOnlyList<int> sensors = _selectTargets(context);
        foreach (int sensor in sensors)
            Schedule(sensor, Start, _meanUp);
        return sensors;
    }

    /// <summary>The draw is keyed by sensor and time, so one sensor's course does not depend on the others.</summary>
    private void Schedule(int sensor, SimTime now, SimTime mean) =>
        _transitions.Enqueue(sensor, (now + _rng.Exponential(mean, sensor, now.Microseconds), sensor));
}
