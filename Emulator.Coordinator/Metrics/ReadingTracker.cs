using System.Runtime.InteropServices;
using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Metrics;

/// <summary>
/// Tracks each reading from its making to its deadline. An interval's readings are closed together, and then stand for
/// one broadcast in lifetimes, recovery and checks.
/// </summary>
internal sealed class ReadingTracker(TrafficSettings traffic, Network network)
{
    private readonly Dictionary<int, OpenReading> _open = [];
    private readonly Queue<Interval> _intervals = new();
    private readonly Histogram _hops = new();
    private readonly (int Made, int Delivered, int Latest)[] _byOrigin = new (int, int, int)[network.Count];
    private Interval? _current;
    private long _sent;
    private long _delivered;
    private long _duplicates;

    private enum Stage
    {
        Scheduled,
        Made,
        Delivered,
        Late,
    }

    public Histogram Latencies { get; } = new(perUnit: 1_000_000);

    /// <summary>Deliveries after the deadline. Once its interval is closed, a reading's duplicates count too.</summary>
    public long Late { get; private set; }

    /// <summary>How many readings it holds, which the deadline bounds.</summary>
    public int OpenCount => _open.Count;

    public ReadingMetrics Metrics =>
        new(
            _sent,
            _delivered,
            DeliveryRatio: _sent == 0 ? null : (double)_delivered / _sent,
            _duplicates,
            Latencies.Summarize(),
            _hops.Summarize()
        );

    public (int Delivered, int Missed) Of(int origin) =>
        (_byOrigin[origin].Delivered, _byOrigin[origin].Made - _byOrigin[origin].Delivered);

    /// <summary>Whether the last reading that a sensor made has not been delivered.</summary>
    public bool LacksLatest(int origin) => _byOrigin[origin].Latest != 0;

    /// <param name="down">The origins that have joined and are dead or crashed.</param>
    public void BeginInterval(IEnumerable<int> down) => _intervals.Enqueue(_current = new Interval([.. down]));

    /// <summary>Takes in one horizon, which never spans two intervals.</summary>
    public void Add(Advance advance, IReadOnlyList<HorizonReport> reports)
    {
        foreach (Reading reading in advance.Readings ?? [])
        {
            _open[reading.Number] = new OpenReading(reading.Origin.Index, reading.Made, _current!, Stage.Scheduled);
            _current!.Numbers.Add(reading.Number);
        }

        foreach (int number in reports.SelectMany(report => report.Readings?.Made ?? []))
            Make(number);
        foreach (ReadingArrival arrival in reports.SelectMany(report => report.Readings?.Arrivals ?? []))
            Deliver(arrival);
        _current?.Transmissions += reports.Sum(report => report.Data.Sent);
    }

    /// <summary>
    /// Closes the oldest interval. Its row counts the source beside the readings, as a broadcast's does.
    /// </summary>
    public ClosedBroadcast Close(int number, SimTime start, Injection injection)
    {
        Interval interval = _intervals.Dequeue();
        HashSet<int> missed = [];
        foreach (int each in interval.Numbers)
        {
            _open.Remove(each, out OpenReading reading);
            if (reading.Stage != Stage.Delivered)
                interval.Unserved.Add(reading.Origin);
            if (reading.Stage is Stage.Made or Stage.Late)
                missed.Add(reading.Origin);
        }

        Audience audience = injection.Audience;
        int source = audience.IsSourceUp ? 1 : 0;
        var row = new BroadcastRow(
            number,
            start,
            interval.Made + source,
            interval.Delivered + source,
            interval.Transmissions,
            interval.LastDelivery - start
        );
        int[] missedExpected = [.. injection.ExpectedReceivers.Where(missed.Contains)];
        return new ClosedBroadcast(row, injection, interval.Delivered > 0, missedExpected)
        {
            Served = audience.IsSourceUp ? audience.Deployed - interval.Unserved.Count : 0,
            LastInjection = start + traffic.Interval - new SimTime(1),
        };
    }

    private void Make(int number)
    {
        ref OpenReading reading = ref CollectionsMarshal.GetValueRefOrNullRef(_open, number);
        reading.Stage = Stage.Made;
        reading.Interval.Made++;
        _byOrigin[reading.Origin].Made++;
        _byOrigin[reading.Origin].Latest = number;
        _sent++;
    }

    private void Deliver(in ReadingArrival arrival)
    {
        if (!_open.TryGetValue(arrival.Number, out OpenReading reading))
        {
            Late++;
            return;
        }

        if (reading.Stage != Stage.Made)
        {
            _duplicates++;
            return;
        }

        SimTime latency = arrival.Time - reading.Time;
        bool isLate = latency > traffic.Deadline;
        _open[arrival.Number] = reading with { Stage = isLate ? Stage.Late : Stage.Delivered };
        if (isLate)
        {
            Late++;
            return;
        }

        _delivered++;
        Latencies.Add(latency.Microseconds, count: 1);
        _hops.Add(arrival.Hops, count: 1);
        reading.Interval.Delivered++;
        reading.Interval.LastDelivery = arrival.Time;
        ref var origin = ref _byOrigin[reading.Origin];
        origin.Delivered++;
        if (origin.Latest == arrival.Number)
            origin.Latest = 0;
    }

    private record struct OpenReading(int Origin, SimTime Time, Interval Interval, Stage Stage);

    private sealed class Interval(HashSet<int> down)
    {
        public List<int> Numbers { get; } = [];

        /// <summary>The origins that were down, or one of whose readings did not arrive.</summary>
        public HashSet<int> Unserved => down;

        public int Made { get; set; }

        public int Delivered { get; set; }

        public long Transmissions { get; set; }

        public SimTime? LastDelivery { get; set; }
    }
}
