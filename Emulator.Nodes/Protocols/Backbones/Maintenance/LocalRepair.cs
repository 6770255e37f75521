using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>What the parts of local repair share.</summary>
/// <param name="Sensor">The hardware.</param>
/// <param name="Queue">Its control frames and its tuning.</param>
/// <param name="Heartbeat">Its latest beat.</param>
/// <param name="Forwarder">Its role.</param>
/// <param name="Cache">Null unless <c>reliable</c> is set.</param>
/// <param name="Links">Null where links do not fade.</param>
/// <param name="MayAdopt">Whether relays may be added. If not, they only resend.</param>
internal sealed record RepairContext(
    Sensor Sensor,
    JitterQueue Queue,
    Heartbeat Heartbeat,
    Forwarder Forwarder,
    BroadcastCache? Cache,
    LinkEstimator? Links,
    bool MayAdopt
)
{
    public byte NextSequence() => Links?.NextSequence() ?? 0;

    /// <summary>So many recent misses justify a relay. Where they are recovered anyway, it takes one more.</summary>
    public int MissThreshold(int tuned) => Math.Min(tuned + (Cache is null ? 0 : 1), Queue.Tuning.History);
}

/// <summary>
/// Keeps a backbone working between elections, with frames that go one hop. A sensor that misses broadcasts adopts a
/// neighbour as a relay, or has a relay repeat, and what nobody needs any more retires.
/// </summary>
internal sealed class LocalRepair
{
    /// <summary>An elected relay with so many new good neighbours has moved, or they have.</summary>
    private const int MaxNewNeighbours = 3;

    /// <summary>With so many neighbours left out of an election, a whole region was.</summary>
    private const int MaxUnelected = 5;

    /// <summary>If two elections have not reached a sensor, a third will not.</summary>
    private const int MaxElectionRequests = 2;

    private readonly RepairContext _context;
    private readonly Sensor _sensor;
    private readonly Forwarder _forwarder;
    private readonly RelayLease _lease;
    private readonly RepairRequester? _requester;
    private readonly RepairResponder _responder;
    private readonly SupplierHistory _suppliers;
    private readonly HashSet<SensorId> _newNeighbours = [];
    private readonly HashSet<SensorId> _unelected = [];
    private int _electionRequests;
    private Beat _adoptedAt;

    /// <param name="context">This sensor.</param>
    /// <param name="expected">When the next beat is due.</param>
    public LocalRepair(RepairContext context, SimTime expected)
    {
        _context = context;
        _sensor = context.Sensor;
        _forwarder = context.Forwarder;
        _forwarder.Lease = _lease = new RelayLease(context.Queue.Tuning, notices: _sensor.FramesCanFade ? 3 : 2);
        _requester =
            _sensor.IsSource || !(context.MayAdopt || context.Cache is not null) ? null : new RepairRequester(context);
        _responder = new RepairResponder(context);
        _suppliers = new SupplierHistory(
            _sensor,
            context.Queue,
            context.MissThreshold(context.Queue.Tuning.KeepDeliveries)
        );
        _requester?.Expect(expected);
    }

    /// <summary>A time over which answers are spread, so that most of those who could answer hear the first.</summary>
    public static SimTime AnswerWindow(JitterQueue queue) =>
        queue.DataHopTime * (queue.DataJitter == SimTime.Zero ? 16 : 1);

    /// <summary>No beat is to be expected for an interval.</summary>
    public void Postpone() => _requester?.Expect(_sensor.Now + _sensor.TrafficInterval);

    /// <summary>Broadcasts now use a new backbone, in which this sensor has that role.</summary>
    public void Begin(Role role)
    {
        _lease.Clear();
        _newNeighbours.Clear();
        _unelected.Clear();
        _electionRequests = _forwarder.Flags.HasFlag(CopyFlags.Unelected) ? _electionRequests : 0;

        // With no role, it relays until nobody needs it.
        if (role.HasWithdrawn && _context.MayAdopt && _sensor.IsAble)
            Adopt();
    }

    /// <summary>A new broadcast is about to be forwarded, or sent by the source.</summary>
    public void CountBroadcast()
    {
        if (!_forwarder.IsFlooding && _lease.Tick() && _lease.Copies == 0 && _forwarder.Role is not { IsRelay: true })
            _sensor.DeclareRepair(isRelay: false);
    }

    /// <summary>Returns whether this copy shows that a new election is needed.</summary>
    public bool Hear(SensorId sender, Tagged.Data copy, bool isNewBeat)
    {
        _responder.Overhear(new Beat(copy.Broadcast.Number, 0), hasBroadcast: true);
        if (isNewBeat)
            _requester?.Hear(sender, SimTime.FromMilliseconds(copy.AgeMs), copy.Flags.HasFlag(CopyFlags.Resent));
        if (!_context.MayAdopt || _sensor.IsSource || _forwarder.IsFlooding)
            return false;
        _suppliers.Hear(sender, copy, _forwarder.IsRelay);
        WatchForMovement(sender);
        return (copy.Flags & _forwarder.Flags).HasFlag(CopyFlags.Unelected)
            && _unelected.Add(sender)
            && _unelected.Count == MaxUnelected
            && ++_electionRequests <= MaxElectionRequests;
    }

    public void Hear(SensorId sender, Frame frame)
    {
        switch (frame)
        {
            case Pulse pulse:
                HearBeat(sender, pulse.Beat, isAnswer: false);
                break;
            case Reply reply:
                HearBeat(sender, reply.Beat, isAnswer: true);
                break;
            case Solicit solicit:
                _requester?.Overhear(solicit);
                _responder.Hear(sender, solicit);
                break;
            case Missing missing:
                _responder.Hear(sender, new Solicit(0, missing.Last, [], [], IsOpen: true, WantsRelay: true));
                break;
            case Keep keep when keep.Relay == _sensor.Id:
                _lease.Renew();
                break;
            case Keep keep:
                _suppliers.Hear(keep);
                break;
        }
    }

    public void OnTimer(int timer)
    {
        if (timer == TimerIds.Solicit)
        {
            _requester!.OnTimer();
        }
        else if (timer == TimerIds.Keep && _suppliers.NeededRelay is { } relay)
        {
            _sensor.Transmit(new Keep(_context.NextSequence(), relay));
        }
        else if (timer == TimerIds.Answer && _responder.OnTimer() && !_forwarder.IsFlooding)
        {
            // Where links do not fade, a second copy would reach nobody new.
            if (_adoptedAt != _context.Heartbeat.Last && (_sensor.FramesCanFade || !_forwarder.IsRelay))
                Adopt();
            _adoptedAt = _context.Heartbeat.Last;
        }
    }

    private void HearBeat(SensorId sender, Beat beat, bool isAnswer)
    {
        _responder.Overhear(beat, hasBroadcast: false);
        if (!_context.Heartbeat.Hear(beat, _forwarder.IsRelay))
            return;
        _context.Cache?.LearnOf(beat.Broadcast, _sensor.Now - (_sensor.TrafficInterval * beat.SkippedIntervals));
        _requester?.Hear(sender, age: null, isAnswer);
    }

    private void Adopt()
    {
        if (_lease.TryAddCopy())
            _sensor.DeclareRepair(isRelay: true);
    }

    /// <summary>
    /// A role that was elected for other neighbours becomes a lease, and so ends unless it is needed.
    /// </summary>
    private void WatchForMovement(SensorId sender)
    {
        if (_forwarder.Role is not { IsRelay: true } role || role.Neighbours.AsSpan().BinarySearch(sender.Index) >= 0)
            return;
        bool isGood = _context.Links is null || _context.Links.Pdr(sender) >= _context.Queue.Tuning.GoodLink;
        if (!isGood || !_newNeighbours.Add(sender) || _newNeighbours.Count < MaxNewNeighbours)
            return;
        _forwarder.SetRole(role with { IsRelay = false, Filter = null });
        _lease.TryAddCopy();
    }
}
