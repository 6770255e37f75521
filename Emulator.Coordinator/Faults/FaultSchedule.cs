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

    private readonly PriorityQueue<Fault, (SimTime, int)> _waiting = new(faults.Select(InOrderOfStart));
    private readonly List<Fault> _active = [];
    private HashSet<int> _crashed = [];
    private Dictionary<int, long> _drifts = [];
    private Dictionary<int, long> _mutes = [];

    public IReadOnlyList<Fault> Active => _active;

    /// <summary>The faults that have not begun, or have not yet recurred as often as their <c>times</c> say.</summary>
    public IReadOnlyCollection<Fault> Waiting =>
        [
            .. _waiting
                .UnorderedItems.Select(item => item.Element)
                .Where(fault => !fault.RecursForever || fault.Occurrence == 1),
        ];

    /// <summary>Whether all that is still to come goes on or recurs for ever.</summary>
    public bool IsSteady =>
        _active.TrueForAll(fault => fault.End == SimTime.Never || fault.RecursForever) && Waiting.Count == 0;

    /// <summary>The sensors that have not joined yet.</summary>
    public IEnumerable<int> Absent => _active.OfType<JoinFault>().SelectMany(fault => fault.Sensors).Distinct();

    /// <summary>The numbers of the faults that were to hit sensors, and found none.</summary>
    public SortedSet<int> WithoutTargets { get; } = [];

    /// <summary>Whether a sensor's total drift was ever raised to <see cref="MinDrift"/>.</summary>
    public bool HasLimitedDrift { get; private set; }

    /// <summary>When a fault next begins, ends or has a transition.</summary>
    public SimTime NextChange
    {
        get
        {
            SimTime nextStart = _waiting.TryPeek(out Fault? next, out _) ? next.Start : SimTime.Never;
            return _active.Aggregate(nextStart, (time, fault) =>
                SimTime.Min(time, SimTime.Min(fault.End, fault.NextTransition))
            );
        }
    }

    public bool IsCrashed(int sensor) => _crashed.Contains(sensor);

    /// <summary>
    /// Ends the faults that are over, then begins those that are due. Returns the effects on single sensors.
    /// </summary>
    public List<SensorFault> Change(SimTime now, FaultContext context, Action<FaultChange> onFault)
    {
        HashSet<int> wereCrashed = _crashed;
        foreach (Fault ended in _active.FindAll(fault => fault.End <= now))
        {
            _active.Remove(ended);
            onFault(new FaultChange(ended, Begins: false, ended.Affected));
        }

        foreach (Fault fault in _active)
        {
            while (fault.NextTransition <= now)
            {
                var (sensor, begins) = fault.TakeTransition();
                onFault(new FaultChange(fault, begins, [sensor], IsTransition: true));
            }
        }

        _crashed = CrashedSensors();
        var effects = new List<SensorFault>();
        while (_waiting.TryPeek(out Fault? fault, out _) && fault.Start <= now)
        {
            effects.AddRange(_waiting.Dequeue().Begin(context));
            if (fault.Recur() is { } next)
                _waiting.EnqueueRange([InOrderOfStart(next)]);
            if (fault.End > now)
                _active.Add(fault);
            if (fault is { Sensors.Count: 0 } and not (ChannelFault or SplitFault))
                WithoutTargets.Add(fault.Number);
            onFault(new FaultChange(fault, Begins: true, fault.Affected));

            // The next fault of this instant selects among the sensors that are still up.
            _crashed = CrashedSensors();
        }

        effects.AddRange(ForEach(_crashed.Except(wereCrashed), SensorFaultKind.Crash));
        effects.AddRange(ForEach(wereCrashed.Except(_crashed), SensorFaultKind.Reboot));
        effects.AddRange(UpdateAmounts());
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
        [.. _active.Where(fault => fault.Crashes).SelectMany(fault => fault.Affected)];

    private long LimitDrift(long drift)
    {
        HasLimitedDrift |= drift < MinDrift;
        return Math.Max(MinDrift, drift);
    }

    /// <summary>Returns an effect for each sensor whose total drift or muted share has changed.</summary>
    private List<SensorFault> UpdateAmounts()
    {
        Dictionary<int, long> drifts = Combine(
            fault => fault.DriftPartsPerBillion != 0,
            faults => LimitDrift(faults.Sum(fault => fault.DriftPartsPerBillion))
        );
        Dictionary<int, long> mutes = Combine(
            fault => fault.MutedShare > 0,
            faults =>
                (long)Math.Round(1e9 * (1 - faults.Aggregate(1.0, (left, fault) => left * (1 - fault.MutedShare))))
        );
        List<SensorFault> effects =
        [
            .. Differences(_drifts, drifts, SensorFaultKind.Drift),
            .. Differences(_mutes, mutes, SensorFaultKind.Mute),
        ];
        _drifts = drifts;
        _mutes = mutes;
        return effects;
    }

    private Dictionary<int, long> Combine(Func<Fault, bool> applies, Func<IEnumerable<Fault>, long> total) =>
        _active
            .Where(applies)
            .SelectMany(fault => fault.Sensors, (fault, sensor) => (Sensor: sensor, Fault: fault))
            .GroupBy(hit => hit.Sensor, hit => hit.Fault)
            .ToDictionary(hits => hits.Key, hits => total(hits));

    private static IEnumerable<SensorFault> Differences(
        Dictionary<int, long> before,
        Dictionary<int, long> after,
        SensorFaultKind kind
    ) =>
        from sensor in before.Keys.Union(after.Keys).Order()
        let amount = after.GetValueOrDefault(sensor)
        where amount != before.GetValueOrDefault(sensor)
        select new SensorFault(new SensorId(sensor), kind, amount);

    private static (Fault, (SimTime, int)) InOrderOfStart(Fault fault) => (fault, (fault.Start, fault.Number));
}
