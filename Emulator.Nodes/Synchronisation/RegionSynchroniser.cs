using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Regions;

namespace Emulator.Nodes.Synchronisation;

/// <summary>
/// Keeps a region in step with its two neighbours, by Chandy, Misra and Bryant's method with null messages on demand.
/// A promise to one neighbour includes what may come through from the other. Since the regions form a line and not a
/// ring, that alone lets them all jump over idle time, and find out that a horizon is finished.
/// </summary>
internal sealed class RegionSynchroniser
{
    private readonly RegionState _region;
    private readonly Action<BatchFor> _send;
    private readonly SimTime _lookahead;
    private readonly SimTime _minHop;
    private readonly Border[] _borders;
    private int _framesSent;

    public RegionSynchroniser(RegionState region, Action<BatchFor> send)
    {
        _region = region;
        _send = send;
        _lookahead = region.Lookahead;
        _minHop = region.Config.Radio.MinHopDelay;
        int self = region.Plan.Region;
        _borders =
        [
            .. ((int[])[self - 1, self + 1])
                .Where(neighbour => neighbour >= 0 && neighbour < region.Plan.Regions)
                .Select(neighbour => new Border(new NeighbourChannel(self, neighbour, _minHop))),
        ];
    }

    /// <summary>Events from this time on are not run. All regions must be paused when it is lowered.</summary>
    public SimTime Horizon { get; set; }

    public bool HasNeighbours => _borders.Length > 0;

    public long BatchesSent => _borders.Sum(border => border.Channel.BatchesSent);

    /// <summary>The region's earliest event, or never if it can run no more.</summary>
    public SimTime NextEvent =>
        _region.Report.HasLostCommand ? SimTime.Never : SimTime.Min(_region.Medium.NextArrival, _region.Wakeups.Next);

    /// <summary>
    /// No frame that is still to come arrives before this. It is never if none comes in this horizon.
    /// </summary>
    public SimTime SafeUntil
    {
        get
        {
            SimTime safe = SimTime.Never;
            foreach (Border border in _borders)
                safe = SimTime.Min(safe, border.Channel.SafeUntil);
            return WithinHorizon(safe);
        }
    }

    public void Begin(Advance command)
    {
        Horizon = command.Until;
        foreach (Border border in _borders)
        {
            border.Channel.Begin(command.From + _lookahead);
            TakeIn(border.Channel);
        }
    }

    public void Receive(WindowBatch batch)
    {
        NeighbourChannel channel = _borders[_borders[0].Channel.Neighbour == batch.Sender ? 0 : 1].Channel;
        channel.Add(batch);
        TakeIn(channel);
    }

    /// <summary>
    /// Sends what is due in the middle of a window, when only sensors inside the region have yet to run.
    /// </summary>
    public void FlushBorder(SimTime start, SimTime end) =>
        Flush(now: end, needed: end, limit: start + _lookahead + _minHop);

    public void FlushAfterWindow(SimTime end) => Flush(now: end, NextEvent, limit: SimTime.Never);

    /// <summary>Sends all that a neighbour may be waiting for, since this region can do nothing more for now.</summary>
    public void FlushBeforeWaiting() => Flush(now: SimTime.Never, NextEvent, limit: SimTime.Never);

    /// <summary>The frames that have been sent since the last call.</summary>
    public int TakeFrameCount() => Interlocked.Exchange(ref _framesSent, 0);

    private void TakeIn(NeighbourChannel channel)
    {
        while (channel.TakeNext() is { } frames)
            _region.Medium.AddIncoming(frames);
    }

    /// <param name="now">How far the region has come.</param>
    /// <param name="needed">The time that it must be able to pass next.</param>
    /// <param name="limit">The earliest crossing frame that the rest of this window can cause.</param>
    private void Flush(SimTime now, SimTime needed, SimTime limit)
    {
        foreach (Border border in _borders)
        {
            border.Frames = _region.Medium.TakeOutgoing(border.Channel.Exit);
            border.Channel.ExpectRepliesTo(border.Frames);
            border.OwnEarliestFrame = null;
            _framesSent += border.Frames.Length;
        }

        for (int i = 0; i < _borders.Length; i++)
            Flush(_borders[i], _borders.Length == 2 ? _borders[1 - i] : null, now, needed, limit);
    }

    private void Flush(Border border, Border? opposite, SimTime now, SimTime needed, SimTime limit)
    {
        NeighbourChannel channel = border.Channel;
        SimTime safe = WithinHorizon(channel.SafeUntil);
        SimTime own = needed < Horizon ? needed : SimTime.Never;
        SimTime passedOn = opposite is null ? SimTime.Never : OpenRequest(opposite);
        SimTime blocked = SimTime.Min(own >= safe ? own : SimTime.Never, passedOn >= safe ? passedOn : SimTime.Never);
        bool mustAsk = blocked != SimTime.Never && (channel.OwnRequest < safe || channel.OwnRequest > blocked);
        bool mustSend = mustAsk || !border.Frames.IsEmpty;

        // A request is answered only when the last promise is nearly used up, so that each answer is a long step.
        SimTime given = WithinHorizon(channel.NeighbourSafeUntil);
        bool isAsked = given <= channel.NeighbourRequest && channel.NeighbourRequest != SimTime.Never;
        bool mayAnswer = now == SimTime.Never || (isAsked && now + (_lookahead * 2) >= given);
        if (!mustSend && (!mayAnswer || given == SimTime.Never))
            return;

        SimTime promise = Promise(border, opposite, limit);
        if (mustSend || promise == SimTime.Never || (isAsked && promise > channel.NeighbourRequest))
            _send(channel.NextBatch(promise, request: SimTime.Max(safe, SimTime.Min(own, passedOn)), border.Frames));
    }

    /// <summary>The time that the opposite neighbour must pass before this neighbour's request can be met.</summary>
    private SimTime OpenRequest(Border border)
    {
        SimTime request = border.Channel.NeighbourRequest;
        return request == SimTime.Never || WithinHorizon(border.Channel.NeighbourSafeUntil) > request
            ? SimTime.Never
            : request - (_minHop * Distances(border).Across);
    }

    private SimTime Promise(Border border, Border? opposite, SimTime limit)
    {
        SimTime promise = OwnEarliestFrame(border, limit);
        if (opposite is null)
            return WithinHorizon(promise);

        // A frame may come in on the opposite side by itself, or as the reply to one that this region will send.
        SimTime entering = SimTime.Min(opposite.Channel.SafeUntil, After(OwnEarliestFrame(opposite, limit), hops: 1));
        return WithinHorizon(SimTime.Min(promise, After(entering, Distances(border).Across)));
    }

    /// <summary>The earliest arrival of a frame across a border that the region's present events can cause.</summary>
    private SimTime OwnEarliestFrame(Border border, SimTime limit)
    {
        if (_region.Report.HasLostCommand)
            return SimTime.Never;
        if (border.OwnEarliestFrame is { } known)
            return known;
        BorderDistances distances = Distances(border);
        SimTime earliest = SimTime.Min(limit, _region.Medium.EarliestEffect(distances.OfSender, _minHop));
        earliest = _region.Wakeups.EarliestEffect(distances.OfSlot, _minHop, _lookahead, earliest);
        border.OwnEarliestFrame = earliest;
        return earliest;
    }

    private BorderDistances Distances(Border border)
    {
        if (!ReferenceEquals(border.Distances?.Links, _region.Medium.Links))
            border.Distances = new BorderDistances(_region.Medium.Links, border.Channel.Exit);
        return border.Distances!;
    }

    private SimTime After(SimTime arrival, int hops) => arrival == SimTime.Never ? arrival : arrival + (_minHop * hops);

    /// <summary>A frame that arrives a lookahead after the horizon, or later, is sent in a later horizon.</summary>
    private SimTime WithinHorizon(SimTime arrival) => arrival - _lookahead >= Horizon ? SimTime.Never : arrival;

    private sealed class Border(NeighbourChannel channel)
    {
        public NeighbourChannel Channel { get; } = channel;

        public BorderDistances? Distances { get; set; }

        // These two hold for one flush.
        public ImmutableArray<Transmission> Frames { get; set; }

        public SimTime? OwnEarliestFrame { get; set; }
    }
}
