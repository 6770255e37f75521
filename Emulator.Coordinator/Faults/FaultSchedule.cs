using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio;

namespace Emulator.Coordinator.Faults;

/// <summary>Begins and ends a run's faults, and works out what all the active ones come to.</summary>
internal sealed class FaultSchedule(IReadOnlyList<Fault> faults)
{
    /// <summary>A clock may run slow, but overlapping faults must not stop it.</summary>
    private const long MinDrift = -900_000_000;

    private readonly Queue<Fault> _waiting = new(faults.OrderBy(fault => fault.Start));
    private readonly List<Fault> _active = [];
    private HashSet<int> _crashed = [];
    private Dictionary<int, long> _drifts = [];

    public IReadOnlyList<Fault> Active => _active;

    /// <summary>Those that have not begun.</summary>
    public IReadOnlyCollection<Fault> Waiting => _waiting;

    /// <summary>The numbers of those that were to hit sensors, and found none.</summary>
    public List<int> WithoutTargets { get; } = [];

    public SimTime NextChange =>
        _active.Aggregate(_waiting.TryPeek(out Fault? next) ? next.Start : SimTime.Never, (time, fault) =>
            SimTime.Min(time, fault.End)
        );

    public bool IsCrashed(int sensor) => _crashed.Contains(sensor);

    /// <summary>
    /// Ends the faults that are over and then begins those that are due. Returns what that does to single sensors.
    /// </summary>
    public List<SensorFault> Change(SimTime now, FaultContext context, Action<Fault, bool> announce)
    {
        var sensorFaults = new List<SensorFault>();
        foreach (Fault over in _active.FindAll(fault => fault.End <= now))
        {
            _active.Remove(over);
            announce(over, false);
        }

        HashSet<int> wereCrashed = _crashed;
        for (_crashed = Crashed(); _waiting.TryPeek(out Fault? fault) && fault.Start <= now; _crashed = Crashed())
        {
            sensorFaults.AddRange(_waiting.Dequeue().Begin(context));
            if (fault.End > now)
                _active.Add(fault);
            if (fault is { Sensors.Count: 0 } and not (ChannelFault or SplitFault))
                WithoutTargets.Add(fault.Number);
            announce(fault, true);
        }

        sensorFaults.AddRange(
            _crashed
                .Except(wereCrashed)
                .Order()
                .Select(sensor => new SensorFault(new SensorId(sensor), SensorFaultKind.Crash))
        );
        sensorFaults.AddRange(
            wereCrashed
                .Except(_crashed)
                .Order()
                .Select(sensor => new SensorFault(new SensorId(sensor), SensorFaultKind.Reboot))
        );
        sensorFaults.AddRange(ChangeDrifts());
        return sensorFaults;
    }

    public ChannelConditions Affect(ChannelConditions conditions) =>
        _active.Aggregate(conditions, (sofar, fault) => fault.Affect(sofar));

    /// <summary>
    /// A link that is only drowned out stays, with no chance, so that its copies are counted as lost.
    /// </summary>
    public LinkTable Affect(LinkTable links, Position[]? positions)
    {
        List<Fault> cutting = _active.FindAll(fault => fault.ChangesLinks);
        return cutting.Count == 0
            ? links
            : links.Rewrite(
                (from, to, prr) =>
                {
                    int? left = prr;
                    for (int i = 0; i < cutting.Count && left is not null; i++)
                        left = cutting[i].Affect(from, to, left.Value, positions);
                    return left;
                }
            );
    }

    private HashSet<int> Crashed() => [.. _active.Where(fault => fault.Crashes).SelectMany(fault => fault.Sensors)];

    private List<SensorFault> ChangeDrifts()
    {
        Dictionary<int, long> before = _drifts;
        _drifts = _active
            .Where(fault => fault.DriftPartsPerBillion != 0)
            .SelectMany(fault => fault.Sensors, (fault, sensor) => (Sensor: sensor, Drift: fault.DriftPartsPerBillion))
            .GroupBy(hit => hit.Sensor)
            .ToDictionary(hits => hits.Key, hits => Math.Max(MinDrift, hits.Sum(hit => hit.Drift)));
        return
        [
            .. before
                .Keys.Union(_drifts.Keys)
                .Order()
                .Where(sensor => before.GetValueOrDefault(sensor) != _drifts.GetValueOrDefault(sensor))
                .Select(sensor => new SensorFault(
                    new SensorId(sensor),
                    SensorFaultKind.Drift,
                    _drifts.GetValueOrDefault(sensor)
                )),
        ];
    }
}
