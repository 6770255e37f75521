using System.Collections.Immutable;
using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Diagnosis;

/// <summary>Keeps the history of each broadcast that is on its way, for <c>wsnemu why</c>.</summary>
/// <param name="scenario">The run's scenario.</param>
/// <param name="network">Its network.</param>
/// <param name="dynamics">Its links and faults.</param>
/// <param name="only">The one broadcast to follow, or 0 for all.</param>
/// <param name="readings">Under <c>collect</c>, the recorder that gets the rows and outages in its place.</param>
internal sealed class HistoryRecorder(
    Scenario scenario,
    Network network,
    NetworkDynamics dynamics,
    int only,
    ReadingRecorder? readings
)
{
    private readonly InjectionSchedule _schedule = new(scenario);
    private readonly SortedDictionary<int, BroadcastHistory> _open = [];
    private readonly Dictionary<int, Fault> _drains = [];
    private readonly ImmutableDictionary<int, Outage>.Builder _down = ImmutableDictionary.CreateBuilder<int, Outage>();
    private readonly ImmutableDictionary<int, int>.Builder _parents = ImmutableDictionary.CreateBuilder<int, int>();
    private int _lastClosed;

    /// <summary>
    /// A broadcast is followed past its deadline, to tell a late one from one that never came: for half as long again,
    /// and for at least an interval.
    /// </summary>
    public static SimTime WatchEnd(TrafficSettings traffic, SimTime closingTime) =>
        closingTime + SimTime.Max(new SimTime(traffic.Deadline!.Value.Microseconds / 2), traffic.Interval);

    public void AddFault(Fault fault)
    {
        foreach (int sensor in fault is DrainFault ? fault.Sensors : [])
            _drains[sensor] = fault;
    }

    /// <summary>Takes the crashes and reboots at the start of a horizon.</summary>
    public void Add(Advance advance)
    {
        Dictionary<int, Fault>? crashes = null;
        foreach (var (id, kind, _) in advance.Faults)
        {
            if (_down.GetValueOrDefault(id.Index)?.Kind == OutageKind.Dead)
                continue;
            if (kind == SensorFaultKind.Reboot && _down.Remove(id.Index, out Outage? ended))
                ended.Until = advance.From;
            if (kind != SensorFaultKind.Crash)
                continue;
            Fault fault = (crashes ??= CrashesBySensor())[id.Index];
            GoDown(
                id.Index,
                new Outage(advance.From, fault is JoinFault ? OutageKind.Absent : OutageKind.Crashed, fault)
            );
        }
    }

    public void Add(in SensorEvent sensorEvent, IReadOnlyList<int> relays)
    {
        int sensor = sensorEvent.Sensor.Index;
        switch (sensorEvent.Kind)
        {
            case SensorEventKind.Died:
                GoDown(sensor, new Outage(sensorEvent.Time, OutageKind.Dead, _drains.GetValueOrDefault(sensor)));
                break;
            case SensorEventKind.Relay or SensorEventKind.Leaf when sensorEvent.Parent is { } parent:
                _parents[sensor] = parent.Index;
                break;
            case SensorEventKind.Relay or SensorEventKind.Leaf:
                _parents.Remove(sensor);
                break;
            case SensorEventKind.BroadcastStarted when Find((int)sensorEvent.Number, sensorEvent.Time) is { } history:
                history.Parents = _parents.ToImmutable();
                history.Relays = [.. relays];
                break;
        }
    }

    public void Inject(int broadcast, int origin)
    {
        if (Find(broadcast, _schedule.TimeOf(broadcast)) is not { } history)
            return;
        history.Origin = origin;
        history.Epoch = CurrentEpoch();
        history.WereDown = _down.ToImmutable();
        history.WentDown.Clear();
    }

    /// <summary>Takes a region's rows, which may come before their horizon's injection and events.</summary>
    public void Add(in TraceRows trace)
    {
        NetworkEpoch epoch = CurrentEpoch();
        readings?.Add(trace, epoch);
        foreach (ref readonly TracedTransmission row in trace.Transmissions.AsSpan())
            Find(row.Broadcast, row.Order.Time)?.Add(row, epoch);
        foreach (ref readonly TracedReception row in trace.Receptions.AsSpan())
            Find(row.Broadcast, row.Order.Time)?.Add(row, epoch);
        foreach (ref readonly TracedDelivery row in trace.Deliveries.AsSpan())
            Find(row.Broadcast, row.Time)?.Add(row);
    }

    /// <summary>Ends the histories that are complete by now, or all of them at the end of the run.</summary>
    public IEnumerable<MissAnalysis> Close(SimTime now, bool isEnd)
    {
        foreach (BroadcastHistory history in _open.Values.TakeWhile(each => isEnd || each.Until <= now).ToList())
        {
            _open.Remove(_lastClosed = history.Number);
            history.Until = SimTime.Min(history.Until, now);

            // The regions were lost before they reported its injection.
            if (history.Epoch is not null)
                yield return new MissAnalysis(history, network);
        }
    }

    private BroadcastHistory? Find(int broadcast, SimTime time)
    {
        if (!_open.TryGetValue(broadcast, out BroadcastHistory? history))
        {
            if (readings is not null || broadcast <= _lastClosed || (only != 0 && broadcast != only))
                return null;
            SimTime injected = _schedule.TimeOf(broadcast);
            SimTime deadline = injected + scenario.Traffic.Deadline!.Value;
            SimTime until = WatchEnd(scenario.Traffic, _schedule.ClosingTimeOf(broadcast));
            history = new BroadcastHistory(broadcast, network.Count, injected, deadline, until);
            _open[broadcast] = history;
        }

        return time < history.Until ? history : null;
    }

    private void GoDown(int sensor, Outage outage)
    {
        _down[sensor] = outage;
        readings?.GoDown(sensor, outage);
        foreach (BroadcastHistory history in _open.Values.Where(history => outage.Since < history.Until))
            history.WentDown.TryAdd(sensor, outage);
    }

    private Dictionary<int, Fault> CrashesBySensor() =>
        dynamics
            .Faults.Active.Where(fault => fault.Crashes)
            .SelectMany(fault => fault.Affected, (fault, sensor) => KeyValuePair.Create(sensor, fault))
            .DistinctBy(hit => hit.Key)
            .ToDictionary();

    private NetworkEpoch CurrentEpoch() =>
        new(dynamics.FaultFreeLinks, dynamics.Positions, [.. dynamics.Faults.Active]);
}
