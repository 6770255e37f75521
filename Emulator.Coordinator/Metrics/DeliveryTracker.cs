using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Metrics;

/// <summary>
/// Tracks each broadcast from its injection to its deadline, and computes delivery ratio, latency and saved
/// rebroadcasts. Under <c>collect</c> it only counts the intervals, and leaves their contents to the readings' tracker.
/// </summary>
internal sealed class DeliveryTracker(Scenario scenario, ReadingTracker? readings)
{
    private readonly InjectionSchedule _schedule = new(scenario);

    /// <summary>A real MAC delays every frame a little, which does not count as holding a broadcast back.</summary>
    private readonly SimTime _timeToLaunch = scenario.Radio.UsesAirtime
        ? scenario.ToRadioConfig(hasWeakLinks: false).MaxHopDelay
        : SimTime.Zero;
    private readonly Dictionary<int, OpenBroadcast> _open = [];
    private readonly Histogram _hops = new();
    private int _complete;
    private long _deliveries;
    private long _expectedDeliveries;
    private double _savedRatioSum;
    private int _launched;
    private Int128 _latencySumUs;
    private int _latencyCount;

    /// <summary>The latencies of single deliveries.</summary>
    public Histogram Latencies { get; } = new(perUnit: 1_000_000);

    public int Sent { get; private set; }

    /// <summary>Deliveries that came after their deadline.</summary>
    public long Late { get; private set; }

    /// <summary>Deliveries that never came.</summary>
    public long Missed => _expectedDeliveries - _deliveries - Late;

    /// <summary>Broadcasts that their origins did not transmit at once.</summary>
    public int HeldBack { get; private set; }

    /// <summary>Broadcasts that their origins had not transmitted by their deadline.</summary>
    public int NeverSent => Sent - _open.Count - _launched;

    /// <summary>The largest number of sensors that have transmitted one broadcast.</summary>
    public int MaxSenders { get; private set; }

    /// <summary>The first moment after the last broadcast's deadline.</summary>
    public SimTime AllClosedAt => Sent == 0 ? SimTime.Zero : _schedule.ClosingTimeOf(Sent);

    public BroadcastMetrics Metrics =>
        new(
            Sent,
            _complete,
            DeliveryRatio: _expectedDeliveries == 0 ? null : (double)_deliveries / _expectedDeliveries,
            SavedRebroadcastRatio: _launched == 0 ? null : Math.Round(_savedRatioSum / _launched, 9),
            MeanLatencyS: _latencyCount == 0 ? null : Math.Round((double)_latencySumUs / _latencyCount / 1e6, 9),
            Latencies.Summarize(),
            _hops.Summarize()
        );

    public void Inject(Injection injection) =>
        _open[++Sent] = new OpenBroadcast(injection, readings is null ? injection.ExpectedReceivers : []);

    /// <summary>Records when its origin first transmitted a broadcast.</summary>
    public void Launch(int number, SimTime time)
    {
        if (time > _schedule.TimeOf(number) + _timeToLaunch)
            HeldBack++;
    }

    public void Add(HorizonReport report)
    {
        Late += report.LateDeliveries;
        foreach (DeliveryGroup group in report.DeliveryGroups)
        {
            Latencies.Add(group.Latency.Microseconds, group.Count);
            _hops.Add(group.Hops, group.Count);
        }

        foreach (BroadcastProgress progress in report.Broadcasts)
            _open[progress.Number].Progress += progress;
        foreach (Delivery delivery in report.Deliveries)
            _open[delivery.Broadcast].Missing.Remove(delivery.Sensor.Index);
    }

    /// <summary>Closes the broadcasts whose deadline is before <paramref name="now"/>, oldest first.</summary>
    public IEnumerable<ClosedBroadcast> Close(SimTime now)
    {
        for (int number = Sent - _open.Count + 1; number <= Sent && _schedule.ClosingTimeOf(number) <= now; number++)
        {
            OpenBroadcast open = _open[number];
            _open.Remove(number);
            yield return readings is null ? CloseBroadcast(number, open) : CloseInterval(number, open.Injection);
        }
    }

    private ClosedBroadcast CloseBroadcast(int number, OpenBroadcast open)
    {
        Injection injection = open.Injection;
        BroadcastRow row = AddToTotals(number, injection.Audience, open.Progress) with { Origin = injection.Origin };
        return new ClosedBroadcast(row, injection, open.Progress.Deliveries > 0, [.. open.Missing.Order()]);
    }

    private ClosedBroadcast CloseInterval(int number, Injection injection)
    {
        ClosedBroadcast interval = readings!.Close(number, _schedule.TimeOf(number), injection);
        _complete += interval is { DeliveriesMissed: 0, ReachedSomeone: true } ? 1 : 0;
        return interval;
    }

    private BroadcastRow AddToTotals(int number, Audience audience, BroadcastProgress progress)
    {
        int source = audience.IsSourceUp ? 1 : 0;
        int reached = progress.Deliveries + source;
        if (reached == audience.Up && audience.IsSourceUp && progress.Deliveries > 0)
            _complete++;
        _deliveries += progress.Deliveries;
        _expectedDeliveries += audience.Up - source;
        MaxSenders = Math.Max(MaxSenders, progress.Senders);

        // A broadcast that never left its origin would count as a perfect saving.
        if (progress.Senders > 0)
        {
            _savedRatioSum += (double)Math.Max(0, reached - progress.Senders) / reached;
            _launched++;
        }

        SimTime injected = _schedule.TimeOf(number);
        SimTime? latency = null;
        if (progress.Deliveries > 0)
        {
            latency = progress.LastDelivery - injected;
            _latencySumUs += latency.Value.Microseconds;
            _latencyCount++;
        }

        return new BroadcastRow(number, injected, audience.Up, reached, progress.Transmissions, latency);
    }

    private sealed class OpenBroadcast(Injection injection, IReadOnlyList<int> expected)
    {
        public Injection Injection => injection;

        /// <summary>The expected receivers that have not got it yet.</summary>
        public HashSet<int> Missing { get; } = [.. expected];

        public BroadcastProgress Progress { get; set; }
    }
}
