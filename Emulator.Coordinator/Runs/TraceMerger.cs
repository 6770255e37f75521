using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Runs;

/// <summary>
/// Publishes the regions' traces in one order that no split can change. Each region has a clock of its own, so a row is
/// held until all have passed its time.
/// </summary>
internal sealed class TraceMerger(RowPublisher rows)
{
    private readonly List<TracedTransmission> _transmissions = [];
    private readonly List<TracedReception> _receptions = [];
    private readonly List<TracedDelivery> _deliveries = [];
    private SimTime[]? _completeByRegion;
    private SimTime _mergedUntil;

    /// <summary>The observer has every row before this time, even if a recovery now repeats them.</summary>
    public SimTime PublishedUntil { get; set; }

    public void Add(TraceReport report, int regions)
    {
        _transmissions.AddRange(report.Trace.Transmissions.AsSpan());
        _receptions.AddRange(report.Trace.Receptions.AsSpan());
        _deliveries.AddRange(report.Trace.Deliveries.AsSpan());
        (_completeByRegion ??= new SimTime[regions])[report.Region] = report.Complete;
        PublishUntil(_completeByRegion.Min());
    }

    public void PublishUntil(SimTime until)
    {
        if (until <= _mergedUntil)
            return;
        _mergedUntil = until;
        RunObserver observer = rows.Observer;
        foreach (ref readonly TracedTransmission row in TakeMerged(_transmissions, KeyOf))
        {
            if (row.Order.Time >= PublishedUntil)
                observer.OnTransmission(row);
        }

        foreach (ref readonly TracedReception row in TakeMerged(_receptions, KeyOf))
        {
            rows.Timeline?.Add(row);
            if (row.Order.Time >= PublishedUntil)
                observer.OnReception(row);
        }

        foreach (ref readonly TracedDelivery row in TakeMerged(_deliveries, KeyOf))
        {
            if (row.Time >= PublishedUntil)
                observer.OnDelivery(row);
        }

        PublishedUntil = SimTime.Max(PublishedUntil, until);
    }

    private static SortKey KeyOf(TracedTransmission row) =>
        new(row.Order.Time.Microseconds, row.Order.Sender.Index, row.Order.Counter, row.Dropped is null ? 0 : 1);

    private static SortKey KeyOf(TracedReception row) =>
        new(
            row.Order.Time.Microseconds,
            row.Order.Sender.Index,
            row.Order.Counter,
            ((long)row.Receiver.Index << 8) + (long)row.Outcome
        );

    private static SortKey KeyOf(TracedDelivery row) => new(row.Time.Microseconds, row.Sensor.Index, row.Broadcast, 0);

    private ReadOnlySpan<T> TakeMerged<T>(List<T> held, Func<T, SortKey> keyOf)
    {
        T[] due = [.. held.Where(IsDue)];
        held.RemoveAll(IsDue);
        Array.Sort(Array.ConvertAll(due, row => keyOf(row)), due);
        return due;

        bool IsDue(T row) => keyOf(row).Time < _mergedUntil.Microseconds;
    }

    private readonly record struct SortKey(long Time, int Sensor, long Number, long Rest) : IComparable<SortKey>
    {
        public int CompareTo(SortKey other) =>
            Time != other.Time ? Time.CompareTo(other.Time)
            : Sensor != other.Sensor ? Sensor - other.Sensor
            : Number != other.Number ? Number.CompareTo(other.Number)
            : Rest.CompareTo(other.Rest);
    }
}
