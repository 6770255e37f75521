using System.Runtime.InteropServices;
using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Diagnosis;

/// <summary>Keeps the history of each reading that is on its way, for <c>wsnemu why</c>.</summary>
/// <param name="scenario">The run's scenario.</param>
/// <param name="network">Its network.</param>
/// <param name="truth">Which sensors can reach the source.</param>
/// <param name="only">The one interval to follow, or 0 for all.</param>
internal sealed class ReadingRecorder(Scenario scenario, Network network, GroundTruth truth, int only)
{
    private readonly InjectionSchedule _schedule = new(scenario);

    /// <summary>By the reading's number. Rows may come before the report that says who made it.</summary>
    private readonly Dictionary<int, ReadingHistory> _open = [];

    private readonly Queue<(int Number, List<int> Readings)> _intervals = new();
    private readonly Dictionary<int, List<Outage>> _outages = [];
    private List<int>? _current;
    private int _lastClosed;

    public void GoDown(int sensor, Outage outage) =>
        (CollectionsMarshal.GetValueRefOrAddDefault(_outages, sensor, out _) ??= []).Add(outage);

    public void Add(Advance advance, IReadOnlyList<HorizonReport> reports)
    {
        if (advance.Inject is { Number: var interval })
            _intervals.Enqueue((interval, _current = []));
        HashSet<int> made = [.. reports.SelectMany(report => report.Readings!.Value.Made)];
        foreach (Reading reading in (advance.Readings ?? []).Where(each => made.Contains(each.Number)))
        {
            Find(reading.Number).Make(reading.Origin.Index, reading.Made, IsCutOff(reading.Origin));
            _current!.Add(reading.Number);
        }
    }

    public void Add(in TraceRows trace, NetworkEpoch epoch)
    {
        foreach (ref readonly TracedTransmission row in trace.Transmissions.AsSpan())
            Find(row.Broadcast).Add(row, epoch, IsCutOff(row.Order.Sender));
        foreach (ref readonly TracedReception row in trace.Receptions.AsSpan())
            Find(row.Broadcast).Add(row, epoch, IsCutOff(row.Receiver));
        foreach (ref readonly TracedDelivery row in trace.Deliveries.AsSpan())
            Find(row.Broadcast).Delivered ??= row.Time;
    }

    /// <summary>Ends the intervals whose histories are complete by now, or all of them at the end of the run.</summary>
    public IEnumerable<ReadingExplainer> Close(SimTime now, bool isEnd)
    {
        while (_intervals.TryPeek(out var interval))
        {
            SimTime until = HistoryRecorder.WatchEnd(scenario.Traffic, _schedule.ClosingTimeOf(interval.Number));
            if (!isEnd && until > now)
                break;
            _intervals.Dequeue();
            ReadingHistory[] readings = [.. interval.Readings.Select(number => _open[number])];
            interval.Readings.ForEach(number => _open.Remove(number));
            _lastClosed = interval.Readings.LastOrDefault(_lastClosed);
            if (only != 0 && interval.Number != only)
                continue;
            var span = new IntervalSpan(interval.Number, _schedule.TimeOf(interval.Number), SimTime.Min(until, now));
            yield return new ReadingExplainer(span, readings, _outages, scenario.Traffic, network);
        }
    }

    private bool IsCutOff(SensorId sensor) => !truth.IsUp(network.Source) || !truth.CanBeReachedTwoWay(sensor.Index);

    /// <summary>A row that comes after its interval has closed is not kept. Numbers wrap round.</summary>
    private ReadingHistory Find(int number) =>
        _lastClosed - number is >= 0 and < int.MaxValue / 2
            ? new ReadingHistory()
            : CollectionsMarshal.GetValueRefOrAddDefault(_open, number, out _) ??= new ReadingHistory();
}

/// <summary>An interval of readings, and the time from which nothing more is known of them.</summary>
internal readonly record struct IntervalSpan(int Number, SimTime Start, SimTime Until);
