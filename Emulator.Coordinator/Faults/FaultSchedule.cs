using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Coordinator.Faults;

/// <summary>Begins and ends a run's faults, and combines the effects of all that are active.</summary>
internal sealed class FaultSchedule(IReadOnlyList<Fault> faults)
{
    /// <summary>In parts per billion. A clock may run slow, but overlapping faults must not stop it.</summary>
    private const long MinDrift = -900_000_000;

    private readonly Queue<Fault> _waiting = new(faults.OrderBy(fault => fault.Start));
    private readonly List<Fault> _active = [];
    private HashSet<int> _crashed = [];
    private Dictionary<int, long> _drifts = [];

    public IReadOnlyList<Fault> Active => _active;

    /// <summary>The faults that have not begun.</summary>
    public IReadOnlyCollection<Fault> Waiting => _waiting;

    /// <summary>The numbers of the faults that were to hit sensors, and found none.</summary>
    public List<int> WithoutTargets { get; } = [];

    /// <summary>Whether a sensor's total drift was ever raised to <see cref="MinDrift"/>.</summary>
    public bool HasLimitedDrift { get; private set; }

    /// <summary>When a fault next begins or ends.</summary>
    public SimTime NextChange
    {
        get
        {
            SimTime nextStart = _waiting.TryPeek(out Fault? next) ? next.Start : SimTime.Never;
            return _active.Aggregate(nextStart, (time, fault) => SimTime.Min(time, fault.End));
        }
    }

    public bool IsCrashed(int sensor) => _crashed.Contains(sensor);

    /// <summary>
    /// Ends the faults that are over, then begins those that are due. Returns the effects on single sensors.
    /// </summary>
    public List<SensorFault> Change(SimTime now, FaultContext context, Action<Fault, bool> onFault)
    {
        HashSet<int> wereCrashed = _crashed;
        foreach (Fault ended in _active.FindAll(fault => fault.End <= now))
        {
            _active.Remove(ended);
            onFault(ended, false);
        }

        _crashed = CrashedSensors();
        var effects = new List<SensorFault>();
        while (_waiting.TryPeek(out Fault? fault) && fault.Start <= now)
        {
            effects.AddRange(_waiting.Dequeue().Begin(context));
            if (fault.End > now)
                _active.Add(fault);
            if (fault is { Sensors.Count: 0 } and not (ChannelFault or SplitFault))
                WithoutTargets.Add(fault.Number);
            onFault(fault, true);

            // The next fault of this instant selects among the sensors that are still up.
            _crashed = CrashedSensors();
        }

        effects.AddRange(ForEach(_crashed.Except(wereCrashed), SensorFaultKind.Crash));
        effects.AddRange(ForEach(wereCrashed.Except(_crashed), SensorFaultKind.Reboot));
        effects.AddRange(UpdateDrifts());
        return effects;
    }

    public ChannelConditions Affect(ChannelConditions conditions) =>
        _active.Aggregate(conditions, (combined, fault) => fault.Affect(combined));

    /// <summary>A jammed link stays, with a reception ratio of 0, so that its copies are counted as lost.</summary>
    public LinkTable Affect(LinkTable links, Position[]? positions)
    {
        List<Fault> linkFaults = _active.FindAll(fault => fault.ChangesLinks);
        return linkFaults.Count == 0 ? links : links.Rewrite(AffectLink);

        int? AffectLink(int from, int to, int prr)
        {
            int? left = prr;
            for (int i = 0; i < linkFaults.Count && left is not null; i++)
                left = linkFaults[i].Affect(from, to, left.Value, positions);
            return left;
        }
    }

    private static IEnumerable<SensorFault> ForEach(IEnumerable<int> sensors, SensorFaultKind kind) =>
        sensors.Order().Select(sensor => new SensorFault(new SensorId(sensor), kind));

    private HashSet<int> CrashedSensors() =>
        [.. _active.Where(fault => fault.Crashes).SelectMany(fault => fault.Sensors)];

    private long LimitDrift(long drift)
    {
        HasLimitedDrift |= drift < MinDrift;
        return Math.Max(MinDrift, drift);
    }

    /// <summary>Returns an effect for each sensor whose total drift has changed.</summary>
    private List<SensorFault> UpdateDrifts()
    {
        Dictionary<int, long> before = _drifts;
        _drifts = _active
            .Where(fault => fault.DriftPartsPerBillion != 0)
            .SelectMany(fault => fault.Sensors, (fault, sensor) => (Sensor: sensor, Drift: fault.DriftPartsPerBillion))
            .GroupBy(hit => hit.Sensor)
            .ToDictionary(hits => hits.Key, hits => LimitDrift(hits.Sum(hit => hit.Drift)));
        return
        [
            .. from sensor in before.Keys.Union(_drifts.Keys).Order()
            let drift = _drifts.GetValueOrDefault(sensor)
            where drift != before.GetValueOrDefault(sensor)
            select new SensorFault(new SensorId(sensor), SensorFaultKind.Drift, drift),
        ];
    }
}
