using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Runs;

/// <summary>Publishes the regions' traces in one order that no split can change.</summary>
internal sealed class TraceMerger(RowPublisher rows)
{
    /// <summary>The observer has every row before this time, even if a recovery now repeats them.</summary>
    public SimTime PublishedUntil { get; set; }

    /// <summary>Takes all regions' rows from the last call up to a time.</summary>
    public void Add(TraceRows[] traces, SimTime reached)
    {
        RunObserver observer = rows.Observer;
        foreach (ref readonly TracedTransmission row in Sorted(traces, trace => trace.Transmissions, KeyOf))
        {
            if (row.Order.Time >= PublishedUntil)
                observer.OnTransmission(row);
        }

        foreach (ref readonly TracedReception row in Sorted(traces, trace => trace.Receptions, KeyOf))
        {
            rows.Timeline?.Add(row);
            if (row.Order.Time >= PublishedUntil)
                observer.OnReception(row);
        }

        foreach (ref readonly TracedDelivery row in Sorted(traces, trace => trace.Deliveries, KeyOf))
        {
            if (row.Time >= PublishedUntil)
                observer.OnDelivery(row);
        }

        PublishedUntil = SimTime.Max(PublishedUntil, reached);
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

    private static ReadOnlySpan<T> Sorted<T>(
        TraceRows[] traces,
        Func<TraceRows, ImmutableArray<T>> rowsOf,
        Func<T, SortKey> keyOf
    )
    {
        T[] all = new T[traces.Sum(trace => rowsOf(trace).Length)];
        int count = 0;
        foreach (ImmutableArray<T> part in traces.Select(rowsOf))
        {
            part.CopyTo(all, count);
            count += part.Length;
        }

        Array.Sort(Array.ConvertAll(all, row => keyOf(row)), all);
        return all;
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
