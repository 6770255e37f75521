using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Synchronisation;

/// <summary>
/// What a region and one neighbour have promised and asked of each other. A promise is conditional, as in Chandy and
/// Sherman's method: it does not cover replies to frames that its sender has yet to see. So it can pass over any idle
/// time at once, where plain null messages would creep by a lookahead each.
/// </summary>
/// <param name="region">This region's number.</param>
/// <param name="neighbour">The neighbour's.</param>
/// <param name="minHop">The least time from a frame's arrival to that of a frame that it causes.</param>
internal sealed class NeighbourChannel(int region, int neighbour, SimTime minHop)
{
    private readonly Dictionary<long, WindowBatch> _early = [];

    // For each sent batch with frames that is not yet acknowledged, the earliest arrival of a reply.
    private readonly List<(long Sequence, SimTime Reply)> _unacknowledged = [];
    private long _horizons;
    private long _received;
    private SimTime _promise;

    public int Neighbour => neighbour;

    /// <summary>The flag of the frames that go to this neighbour.</summary>
    public Crossing Exit { get; } = neighbour < region ? Crossing.ToLower : Crossing.ToHigher;

    public long BatchesSent { get; private set; }

    /// <summary>No frame that is still to come from the neighbour arrives before this time.</summary>
    public SimTime SafeUntil { get; private set; }

    /// <summary>The neighbour's <see cref="SafeUntil"/> for this region, once it has all that was sent to it.</summary>
    public SimTime NeighbourSafeUntil { get; private set; }

    public SimTime OwnRequest { get; private set; }

    public SimTime NeighbourRequest { get; private set; }

    /// <summary>Starts on a new horizon, at which both sides know that the first window is safe.</summary>
    public void Begin(SimTime firstWindowEnd)
    {
        _horizons++;
        _unacknowledged.Clear();
        _promise = firstWindowEnd;
        SafeUntil = firstWindowEnd;
        NeighbourSafeUntil = firstWindowEnd;
        OwnRequest = SimTime.Never;
        NeighbourRequest = SimTime.Never;
    }

    public void Add(WindowBatch batch) => _early.Add(batch.Sequence, batch);

    /// <summary>
    /// Takes in the next batch and returns its frames, or returns null if there is none. A batch waits for those before
    /// it, and for its horizon, whose command may change the links.
    /// </summary>
    public ImmutableArray<Transmission>? TakeNext()
    {
        if (!_early.TryGetValue(_received, out WindowBatch? batch) || batch.Horizon > _horizons)
            return null;
        _early.Remove(_received++);
        if (batch.Horizon < _horizons)
            return batch.Transmissions;

        _promise = batch.Promise;
        NeighbourRequest = batch.Request;
        NeighbourSafeUntil = SimTime.Min(NeighbourSafeUntil, EarliestReplyTo(batch.Transmissions));
        int acknowledged = 0;
        while (acknowledged < _unacknowledged.Count && _unacknowledged[acknowledged].Sequence < batch.Acknowledged)
            acknowledged++;
        _unacknowledged.RemoveRange(0, acknowledged);
        SafeUntil = _promise;
        foreach (var (_, reply) in _unacknowledged)
            SafeUntil = SimTime.Min(SafeUntil, reply);
        return batch.Transmissions;
    }

    /// <summary>Allows for replies to the frames that the next batch will hold.</summary>
    public void ExpectRepliesTo(ImmutableArray<Transmission> frames)
    {
        if (frames.IsEmpty)
            return;
        SimTime reply = EarliestReplyTo(frames);
        _unacknowledged.Add((BatchesSent, reply));
        SafeUntil = SimTime.Min(SafeUntil, reply);
    }

    public BatchFor NextBatch(SimTime promise, SimTime request, ImmutableArray<Transmission> frames)
    {
        NeighbourSafeUntil = promise;
        OwnRequest = request;
        return new BatchFor(
            neighbour,
            new WindowBatch(region, BatchesSent++, _horizons, _received, promise, request, frames)
        );
    }

    private SimTime EarliestReplyTo(ImmutableArray<Transmission> frames)
    {
        SimTime earliest = SimTime.Never;
        foreach (ref readonly Transmission frame in frames.AsSpan())
            earliest = SimTime.Min(earliest, frame.Arrival + minHop);
        return earliest;
    }
}
