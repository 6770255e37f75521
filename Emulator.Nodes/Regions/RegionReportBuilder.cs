using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Phy;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Nodes.Regions;

/// <summary>Collects what a region's sensors did, for the next report to the coordinator.</summary>
internal sealed class RegionReportBuilder(RunConfig config, int slots)
{
    private readonly Dictionary<int, BroadcastProgress> _broadcasts = [];
    private readonly Dictionary<int, SimTime> _deadlines = [];
    private readonly Dictionary<int, SensorId> _origins = [];
    private readonly Dictionary<string, long> _protocolCounters = [];
    private readonly List<SensorEvent> _events = [];
    private readonly List<SensorFinalState> _finalStates = [];
    private readonly List<Delivery> _deliveries = [];
    private readonly List<DeliveryGroup> _deliveryGroups = [];

    // Most progress belongs to one broadcast, and is summed here to save dictionary lookups.
    private BroadcastProgress _currentProgress;
    private SimTime _currentDeadline;
    private DeliveryGroup _currentGroup;
    private int _oldestOpenBroadcast = 1;
    private long _lateDeliveries;

    public FrameCounters Counters { get; } = new();

    public RouteTable Routes { get; } = new(slots);

    /// <summary>Null unless the run collects readings.</summary>
    public ReadingLog? Readings { get; } = config.Collects ? new ReadingLog(config.Deadline) : null;

    public Int128 Idle { get; set; }

    public Int128 Drained { get; set; }

    /// <summary>
    /// The sum of the sensors' running hashes. Addition commutes, so the total is the same for any split into regions.
    /// </summary>
    public ulong Digest { get; set; }

    /// <summary>The earliest time at which a protocol has failed.</summary>
    public SimTime? FirstFailure { get; private set; }

    /// <summary>Whether the protocol's command has failed, so that no sensor of the region can run again.</summary>
    public bool HasLostCommand { get; private set; }

    public void Add(in SensorEvent sensorEvent)
    {
        _events.Add(sensorEvent);
        if (!sensorEvent.IsFailure)
            return;
        FirstFailure = SimTime.Min(FirstFailure ?? SimTime.Never, sensorEvent.Time);
        HasLostCommand |= sensorEvent.Kind != SensorEventKind.ProtocolThrew;
    }

    /// <summary>Starts a broadcast's deadline. Every region is told of every injection.</summary>
    public void Inject(int broadcast, SensorId origin, SimTime now)
    {
        _deadlines[broadcast] = now + config.Deadline;
        _origins[broadcast] = origin;
        Routes.Open(broadcast);
    }

    /// <summary>Where origins vary, a broadcast's origin is forgotten after its deadline.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsOrigin(SensorId sensor, int broadcast) =>
        config.Pattern == TrafficPattern.SourceBroadcast
            ? sensor == config.Source
            : _origins.TryGetValue(broadcast, out SensorId origin) && origin == sensor;

    /// <summary>Adds to a broadcast's progress. After its deadline this counts nothing and returns false.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(SimTime now, in BroadcastProgress progress)
    {
        if (progress.Number != _currentProgress.Number && !TryMakeCurrent(progress.Number, now))
            return false;
        if (now > _currentDeadline)
            return false;
        _currentProgress += progress;
        return true;
    }

    /// <summary>Counts a delivery, and returns its latency, or never if it is late.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime Deliver(SimTime now, int broadcast, SensorId sensor, int hops)
    {
        if (!Add(now, new BroadcastProgress(broadcast, 1, now, 0, 0)))
        {
            _lateDeliveries++;
            return SimTime.Never;
        }

        SimTime latency = now - (_currentDeadline - config.Deadline);
        if (latency != _currentGroup.Latency || hops != _currentGroup.Hops)
            FlushGroup();
        _currentGroup = new DeliveryGroup(latency, hops, _currentGroup.Count + 1);
        if (config.TracksReceivers)
            _deliveries.Add(new Delivery(broadcast, sensor));
        return latency;
    }

    public void Add(in SensorFinalState finalState) => _finalStates.Add(finalState);

    public void Count(string counter, long amount) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_protocolCounters, counter, out _) += amount;

    public HorizonReport TakeReport(int region, SimTime reached, TraceRows? trace, SampleTable? samples)
    {
        FlushProgress();
        FlushGroup();
        ForgetDeadlinesBefore(reached);
        var report = new HorizonReport(
            region,
            reached,
            Digest,
            [.. Counters.All.Select(ToTotals)],
            Idle,
            Drained,
            [.. _broadcasts.Values],
            _lateDeliveries,
            [.. _deliveryGroups],
            [.. _deliveries],
            [.. _events],
            [.. _protocolCounters.Select(counter => new CounterChange(counter.Key, counter.Value))],
            trace,
            samples?.Take(),
            Readings?.Take(reached)
        );
        Idle = 0;
        Drained = 0;
        _lateDeliveries = 0;
        Counters.Clear();
        _broadcasts.Clear();
        _deliveries.Clear();
        _deliveryGroups.Clear();
        _events.Clear();
        _protocolCounters.Clear();
        return report;
    }

    public FinalStateReport TakeFinalStates(int region) => new(region, Idle, [.. _finalStates]);

    private bool TryMakeCurrent(int broadcast, SimTime now)
    {
        if (!_deadlines.TryGetValue(broadcast, out SimTime deadline) || now > deadline)
            return false;
        FlushProgress();
        _currentDeadline = deadline;
        return true;
    }

    private void ForgetDeadlinesBefore(SimTime time)
    {
        while (_deadlines.TryGetValue(_oldestOpenBroadcast, out SimTime deadline) && deadline < time)
        {
            Routes.Forget(_oldestOpenBroadcast);
            _origins.Remove(_oldestOpenBroadcast);
            _deadlines.Remove(_oldestOpenBroadcast++);
        }
    }

    private void FlushProgress()
    {
        if (_currentProgress.Number != 0)
            CollectionsMarshal.GetValueRefOrAddDefault(_broadcasts, _currentProgress.Number, out _) += _currentProgress;
        _currentProgress = default;
    }

    private void FlushGroup()
    {
        if (_currentGroup.Count > 0)
            _deliveryGroups.Add(_currentGroup);
        _currentGroup = default;
    }

    private static KindTotals ToTotals(FrameCounter count) =>
        new(
            FrameKind.Of(count.Example).Name,
            count.IsData,
            new FrameTotals(
                count.Sent,
                count.Heard,
                count.Bytes,
                count.Lost,
                count.Collided,
                count.Dropped,
                count.Spent
            )
        );
}
