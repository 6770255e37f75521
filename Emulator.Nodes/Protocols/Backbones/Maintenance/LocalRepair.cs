using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// Keeps a backbone working between elections, with frames that go only one hop. A sensor that misses broadcasts
/// "adopts" a neighbour as a relay, or has a relay send more copies. Adopted relays retire when nobody needs them.
/// </summary>
internal sealed class LocalRepair
{
    /// <summary>An elected relay with this many new good neighbours has moved, or they have.</summary>
    private const int MaxNewNeighbours = 3;

    /// <summary>If this many neighbours were left out of an election, a whole area was.</summary>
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

    public LocalRepair(RepairContext context, SimTime nextBeatAt)
    {
        _context = context;
        _sensor = context.Sensor;
        _lease = new RelayLease(context.Queue.Tuning, notices: _sensor.FramesCanFade ? 3 : 2);
        _forwarder = context.Forwarder;
        _forwarder.Lease = _lease;
        _responder = new RepairResponder(context);
        _suppliers = new SupplierHistory(context);
        if (!context.Heartbeat.IsOnlyOrigin && (context.MayAdopt || context.Cache is not null))
        {
            _requester = new RepairRequester(context);
            _requester.ExpectBeatAt(nextBeatAt);
        }
    }

    /// <summary>Expects no beat for an interval.</summary>
    public void Postpone() => _requester?.ExpectBeatAt(_sensor.Now + _sensor.TrafficInterval);

    public void OnNewBackbone(Role role)
    {
        _lease.Clear();
        _newNeighbours.Clear();
        _unelected.Clear();
        if (!_forwarder.Flags.HasFlag(CopyFlags.Unelected))
            _electionRequests = 0;

        // A sensor that the election gave no role relays until nobody needs it.
        if (role.HasWithdrawn && _context.MayAdopt && _sensor.IsAble)
            BecomeAdoptedRelay();
    }

    /// <summary>Counts a new broadcast against the lease, before it is forwarded.</summary>
    public void CountBroadcast()
    {
        if (_forwarder.IsFlooding)
            return;
        bool hasStoppedCopy = _lease.Tick();
        if (hasStoppedCopy && _lease.Copies == 0 && _forwarder.Role is not { IsRelay: true })
            _sensor.DeclareRepair(isRelay: false);
    }

    /// <summary>Returns whether this copy shows that a new election is needed.</summary>
    public bool Hear(SensorId sender, Tagged.Data copy, bool isNewBeat)
    {
        _responder.Overhear(new Beat(copy.Broadcast.Number, 0), hasBroadcast: true);
        if (isNewBeat)
            _requester?.OnNewBeat(sender, SimTime.FromMilliseconds(copy.AgeMs), copy.Flags.HasFlag(CopyFlags.Resent));
        if (!_context.MayAdopt || _context.Heartbeat.IsOnlyOrigin || _forwarder.IsFlooding)
            return false;
        _suppliers.Hear(sender, copy, _forwarder.IsRelay);
        if (!_sensor.IsSource)
            WatchForMovement(sender);
        return ShowsAreaMissedElection(sender, copy);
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
                // The sender is still under global repair.
                _responder.Hear(sender, new Solicit(0, missing.Last, [], [], IsOpen: true, WantsRelay: true));
                break;
            case Keep keep when keep.Relay == _sensor.Id:
                _lease.Renew();
                break;
            case Keep keep:
                _suppliers.Overhear(keep);
                break;
        }
    }

    public void OnTimer(int timer)
    {
        switch (timer)
        {
            case TimerIds.Solicit:
                _requester!.OnTimer();
                break;
            case TimerIds.Keep when _suppliers.NeededRelay is { } relay:
                _sensor.Transmit(new Keep(_context.NextSequence(), relay));
                break;
            case TimerIds.Answer:
                Answer();
                break;
        }
    }

    private void Answer()
    {
        bool isRelayWanted = _responder.SendAnswers();
        if (!isRelayWanted || _forwarder.IsFlooding)
            return;

        // It adds at most one copy a beat. Where links do not fade, a second copy would reach nobody new.
        if (_adoptedAt != _context.Heartbeat.Last && (_sensor.FramesCanFade || !_forwarder.IsRelay))
            BecomeAdoptedRelay();
        _adoptedAt = _context.Heartbeat.Last;
    }

    private void HearBeat(SensorId sender, Beat beat, bool isAnswer)
    {
        _responder.Overhear(beat, hasBroadcast: false);
        if (!_context.Heartbeat.Hear(beat, _forwarder.IsRelay))
            return;
        _context.Cache?.LearnOf(beat.Broadcast, _sensor.Now - (_sensor.TrafficInterval * beat.SkippedIntervals));
        _requester?.OnNewBeat(sender, age: null, isAnswer);
    }

    private void BecomeAdoptedRelay()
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

    private bool ShowsAreaMissedElection(SensorId sender, Tagged.Data copy)
    {
        bool areBothUnelected = (copy.Flags & _forwarder.Flags).HasFlag(CopyFlags.Unelected);
        if (!areBothUnelected || !_unelected.Add(sender) || _unelected.Count != MaxUnelected)
            return false;
        _electionRequests++;
        return _electionRequests <= MaxElectionRequests;
    }
}
