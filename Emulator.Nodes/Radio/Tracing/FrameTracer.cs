using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Radio.Tracing;

/// <summary>Collects a region's transmissions, copies and deliveries. A run that is not traced has none.</summary>
internal sealed class FrameTracer(TraceFilter filter)
{
    /// <summary>The rows, about 3 MiB, at which a region hands its trace to the coordinator.</summary>
    public const int MaxRows = 1 << 15;

    private readonly List<TracedTransmission> _transmissions = [];
    private readonly List<TracedReception> _receptions = [];
    private readonly List<TracedDelivery> _deliveries = [];
    private readonly Dictionary<SensorId, long> _dropCounts = [];

    // By sensor index, the broadcast that each heard last.
    private int[] _lastHeard = [];

    public bool IsFull => _transmissions.Count + _receptions.Count + _deliveries.Count >= MaxRows;

    public bool WantsCopies(SimTime from, SimTime until) =>
        filter.Scope != TraceScope.Transmissions && until > filter.From && from < filter.Until;

    public void Send(SimTime now, in Transmission sent)
    {
        if (!WantsFrame(now, sent.Broadcast))
            return;
        ArrivalOrder order = sent.Order with { Time = now };
        _transmissions.Add(new TracedTransmission(order, sent.Frame, sent.Bytes, sent.Broadcast, sent.Header, null));
    }

    public void Drop(SimTime now, SensorId sender, in OutgoingFrame frame, DropReason reason)
    {
        var order = new ArrivalOrder(
            now,
            sender,
            CollectionsMarshal.GetValueRefOrAddDefault(_dropCounts, sender, out _)++
        );
        (int bytes, int broadcast, _) = frame.Measure;
        if (WantsFrame(now, broadcast))
            _transmissions.Add(new TracedTransmission(order, frame.Frame, bytes, broadcast, frame.Header, reason));
    }

    public void Copy(
        SimTime now,
        in Transmission copy,
        SensorId receiver,
        CopyOutcome outcome,
        int level,
        SensorId? interferer = null
    )
    {
        if (!filter.Covers(now) || !WantsCopy(copy, receiver, outcome))
            return;
        ArrivalOrder order = copy.Order with { Time = now };
        _receptions.Add(
            new(order, copy.Frame, copy.Bytes, copy.Broadcast, copy.Header, receiver, level, interferer, outcome)
        );
    }

    /// <summary>Traces a broadcast's delivery, whose latency is never if it is late.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Deliver(SimTime now, SensorId sensor, int broadcast, SimTime latency, int hops, SensorId sender) =>
        Deliver(new TracedDelivery(now, sensor, broadcast, latency == SimTime.Never ? null : latency, hops, sender));

    public void Deliver(in TracedDelivery delivery)
    {
        if (filter.Scope != TraceScope.Transmissions && WantsFrame(delivery.Time, delivery.Broadcast))
            _deliveries.Add(delivery);
    }

    public TraceRows Take()
    {
        var rows = new TraceRows([.. _transmissions], [.. _receptions], [.. _deliveries]);
        _transmissions.Clear();
        _receptions.Clear();
        _deliveries.Clear();
        return rows;
    }

    private bool WantsFrame(SimTime now, int broadcast) =>
        filter.Covers(now)
        && filter.Scope != TraceScope.Receiver
        && (filter.Scope != TraceScope.Spread || IsFollowed(broadcast));

    private bool IsFollowed(int broadcast) => broadcast != 0 && (filter.Subject == 0 || filter.Subject == broadcast);

    private bool WantsCopy(in Transmission copy, SensorId receiver, CopyOutcome outcome) =>
        filter.Scope switch
        {
            TraceScope.Everything => true,
            TraceScope.Receiver => receiver.Index == filter.Subject,
            TraceScope.Spread => IsFollowed(copy.Broadcast) && IsNeeded(copy, receiver, outcome),
            _ => false,
        };

    private bool IsNeeded(in Transmission copy, SensorId receiver, CopyOutcome outcome)
    {
        if (copy.Header.Type == MacFrameType.Unicast && copy.Header.Destination != receiver)
            return false;
        if (receiver.Index >= _lastHeard.Length)
            Array.Resize(ref _lastHeard, 2 * (receiver.Index + 1));
        ref int lastHeard = ref _lastHeard[receiver.Index];
        if (lastHeard == copy.Broadcast)
            return false;
        if (outcome == CopyOutcome.Heard)
            lastHeard = copy.Broadcast;
        return true;
    }
}
