using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Nodes.Messages;

/// <summary>A message from a region to the coordinator.</summary>
internal abstract record RegionReport(int Region);

/// <summary>The region's sensors exist and it knows its peers.</summary>
internal sealed record RegionReady(int Region) : RegionReport(Region);

/// <summary>The region waits for <see cref="StopAt"/>, after a <see cref="Halt"/> or its protocol's failure.</summary>
/// <param name="Region">The number of the region.</param>
/// <param name="Clock">The end of its last window.</param>
/// <param name="Failure">When a protocol first failed in it, if one has.</param>
internal sealed record RegionPaused(int Region, SimTime Clock, SimTime? Failure) : RegionReport(Region);

/// <summary>What changed in a region since its last report.</summary>
/// <param name="Region">The number of the region.</param>
/// <param name="Reached">
/// Everything before this time has happened. It is earlier than the horizon only after a halt.
/// </param>
/// <param name="Digest">The sum of its sensors' running hashes.</param>
/// <param name="Frames">Totals for each kind of frame.</param>
/// <param name="Idle">The quanta spent between frames. Idling is charged lazily, at each sensor's next event.</param>
/// <param name="Drained">Quanta taken by faults.</param>
/// <param name="Broadcasts">The progress of each broadcast that made any.</param>
/// <param name="LateDeliveries">Deliveries after their deadline.</param>
/// <param name="DeliveryGroups">The latency and hops of the other deliveries.</param>
/// <param name="Deliveries">The deliveries before their deadline, if the run tracks receivers.</param>
/// <param name="Events">The sensors' events, in order for each sensor.</param>
/// <param name="Counters">The changes to the protocol's own counters.</param>
/// <param name="Trace">The rows that no <see cref="TraceReport"/> has held, if the run is traced.</param>
/// <param name="Samples">Every sensor's state, if the command asked for samples.</param>
/// <param name="Readings">Null unless the run collects readings.</param>
internal sealed record HorizonReport(
    int Region,
    SimTime Reached,
    ulong Digest,
    ImmutableArray<KindTotals> Frames,
    Int128 Idle,
    Int128 Drained,
    ImmutableArray<BroadcastProgress> Broadcasts,
    long LateDeliveries,
    ImmutableArray<DeliveryGroup> DeliveryGroups,
    ImmutableArray<Delivery> Deliveries,
    ImmutableArray<SensorEvent> Events,
    ImmutableArray<CounterChange> Counters,
    TraceRows? Trace,
    RegionSamples? Samples,
    ReadingReport? Readings = null
) : RegionReport(Region)
{
    public FrameTotals Data => Sum(isData: true);

    public FrameTotals Control => Sum(isData: false);

    /// <summary>Its trace. A run may be repeated to stop just after a failure, so no later time is complete.</summary>
    public TraceReport? LastTrace()
    {
        if (Trace is not { } rows)
            return null;
        SimTime complete = Events
            .Where(each => each.IsFailure)
            .Select(each => each.Time)
            .Aggregate(Reached, SimTime.Min);
        return new TraceReport(Region, complete, rows, IsFull: false);
    }

    private FrameTotals Sum(bool isData)
    {
        FrameTotals sum = default;
        foreach (KindTotals kind in Frames)
            sum += kind.IsData == isData ? kind.Totals : default;
        return sum;
    }
}

/// <summary>A region's trace so far, which it sends before the horizon so that no trace has to fit in memory.</summary>
/// <param name="Region">The number of the region.</param>
/// <param name="Complete">The region has now sent every row before this time.</param>
/// <param name="Trace">The rows, of which some may be later.</param>
/// <param name="IsFull">Whether it was sent unasked, and so is answered with <see cref="TraceTaken"/>.</param>
internal sealed record TraceReport(int Region, SimTime Complete, TraceRows Trace, bool IsFull) : RegionReport(Region);

/// <summary>
/// The final state of a region's sensors, the quanta spent idling that no report has held yet, and the CPU seconds that
/// the protocol's command has used.
/// </summary>
internal sealed record FinalStateReport(
    int Region,
    Int128 Idle,
    ImmutableArray<SensorFinalState> Sensors,
    double CommandCpuS = 0,
    long Windows = 0,
    long Batches = 0
) : RegionReport(Region);

/// <summary>A sensor's handler does not return, so this region will never report again.</summary>
internal sealed record HandlerTimedOut(int Region, SensorId Sensor, SimTime Time) : RegionReport(Region);

internal sealed record KindTotals(string Kind, bool IsData, FrameTotals Totals);

/// <summary>Counts of one class of frames, and the energy quanta spent on them.</summary>
internal readonly record struct FrameTotals(
    long Sent,
    long Heard,
    long Bytes,
    long Lost,
    long Collided,
    long Dropped,
    Int128 Spent
)
{
    public static FrameTotals operator +(FrameTotals a, FrameTotals b) =>
        new(
            a.Sent + b.Sent,
            a.Heard + b.Heard,
            a.Bytes + b.Bytes,
            a.Lost + b.Lost,
            a.Collided + b.Collided,
            a.Dropped + b.Dropped,
            a.Spent + b.Spent
        );
}

/// <summary>
/// What happened to a broadcast before its deadline. The source is among the senders but not the deliveries.
/// </summary>
internal readonly record struct BroadcastProgress(
    int Number,
    int Deliveries,
    SimTime LastDelivery,
    int Senders,
    long Transmissions
)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static BroadcastProgress operator +(BroadcastProgress a, BroadcastProgress b) =>
        new(
            b.Number,
            a.Deliveries + b.Deliveries,
            SimTime.Max(a.LastDelivery, b.LastDelivery),
            a.Senders + b.Senders,
            a.Transmissions + b.Transmissions
        );
}

internal readonly record struct Delivery(int Broadcast, SensorId Sensor);

/// <summary>A number of deliveries with the same latency and hops.</summary>
internal readonly record struct DeliveryGroup(SimTime Latency, int Hops, int Count);

internal readonly record struct CounterChange(string Name, long Amount);

/// <summary>A sensor's final state. Its uptime is the time for which it was neither crashed nor dead.</summary>
internal readonly record struct SensorFinalState(
    SensorId Id,
    Energy Battery,
    long DataSent,
    long ControlSent,
    SimTime RadioOn = default,
    SimTime Uptime = default,
    bool HasLatest = false,
    int Delivered = 0
);
