using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Protocols.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>
/// A sensor's work between elections: it delivers and forwards broadcasts, and keeps the backbone working. It has two
/// modes. It begins with plain data frames and <see cref="GlobalRepair"/>, which send no control frame while broadcasts
/// arrive. On a lossy radio, and after any sign of a fault or of movement, it changes for good to tagged data frames
/// and <see cref="LocalRepair"/>.
/// </summary>
internal sealed class BackboneRelay
{
    private readonly Sensor _sensor;
    private readonly JitterQueue _queue;
    private readonly LinkEstimator? _links;
    private readonly ElectionParticipant _participant;
    private readonly RelayOptions _options;
    private readonly bool _hasRebooted;
    private readonly DuplicateFilter _seen = new();
    private readonly Forwarder _forwarder;
    private readonly FaultDetector _faultDetector;
    private readonly BroadcastCache? _cache;
    private GlobalRepair? _globalRepair;
    private ReliableBroadcast? _reliable;
    private LocalRepair? _localRepair;
    private OriginRetry? _originRetry;
    private Role? _nextRole;
    private bool _hasBackboneWorked;
    private Beat _lastRebuildDue;

    public BackboneRelay(
        Sensor sensor,
        JitterQueue queue,
        LinkEstimator? links,
        ElectionParticipant participant,
        RelayOptions options
    )
    {
        _sensor = sensor;
        _queue = queue;
        _links = links;
        _participant = participant;
        _options = options;
        _hasRebooted = sensor.Now > SimTime.Zero;
        _forwarder = new Forwarder(sensor, queue, links);
        _faultDetector = new FaultDetector(sensor, queue, participant, options);
        bool watchesBeats = options.Repairs || options.Reliable;
        Heartbeat = new Heartbeat(sensor, queue, sendsPulses: watchesBeats);
        _globalRepair = watchesBeats ? new GlobalRepair(sensor, queue, Heartbeat, options.Repairs) : null;
        _cache = options.Reliable ? new BroadcastCache(sensor, queue.Tuning.History) : null;
        _reliable = _cache is null ? null : new ReliableBroadcast(sensor, queue, _cache);
    }

    public Heartbeat Heartbeat { get; }

    public Role? Role => _forwarder.Role;

    public bool IsFlooding => _forwarder.IsFlooding;

    public bool UsesLocalRepair => _localRepair is not null;

    private bool IsSilenceUnexplained => _faultDetector.IsSilenceUnexplained(_forwarder.Role, Heartbeat.Last);

    public void OnBoot()
    {
        Heartbeat.OnBoot();
        if (_queue.IsLossy || _hasRebooted)
            StartLocalRepair(nextBeatAt: _sensor.Now + (_sensor.TrafficInterval * (_hasRebooted ? 1 : 2)));
        _globalRepair?.Postpone();
    }

    /// <summary>Called when this sensor joins an election.</summary>
    public void OnElection()
    {
        _faultDetector.OnElection();
        PostponeRepair();
    }

    /// <summary>On a lossy radio the old role holds until a broadcast names the new backbone.</summary>
    public void OnElected(Role role)
    {
        _faultDetector.OnElected();
        PostponeRepair();
        if (_queue.IsLossy && _forwarder.Role?.Election != role.Election)
            _nextRole = role;
        else
            TakeRole(role);
    }

    /// <summary>Returns what to forward, if the frame brought a broadcast that this sensor is to pass on.</summary>
    public Forwarding? Hear(SensorId sender, Frame frame)
    {
        if (frame is RepairFrame repairFrame)
        {
            _links?.Hear(sender, repairFrame.Sequence);
            StartLocalRepair(nextBeatAt: Heartbeat.NextBeatAt);
        }

        // The source cannot tell a broadcast that it missed from one that was skipped, so its neighbours do.
        if (frame is Pulse pulse && Heartbeat.IsStale(pulse))
        {
            StartLocalRepair(nextBeatAt: Heartbeat.NextBeatAt);
            _localRepair?.Hear(sender, new Missing(pulse.Beat, IsStranded: true));
        }

        switch (frame)
        {
            case Data data when _localRepair is null:
                return ReceivePlain(sender, data);
            case Data data:
                long backbone = _forwarder.Role?.Election ?? 1;
                return ReceiveTagged(
                    sender,
                    new Tagged.Data(0, data.Broadcast, backbone, AgeMs: 0, Hops: 0, CopyFlags.Last)
                );
            case Tagged.Data copy:
                return ReceiveTagged(sender, copy);
            case MaintenanceFrame maintenanceFrame when _localRepair is null:
                HearUnderGlobalRepair(sender, maintenanceFrame);
                return null;
            default:
                _localRepair?.Hear(sender, frame);
                return null;
        }
    }

    public void Forward(in Forwarding forwarding)
    {
        if (forwarding.PlainFrame is { } data)
            _sensor.Transmit(data);
        else
            _forwarder.Send(forwarding.Packet, forwarding.Copies);
    }

    /// <summary>Sends a new broadcast from its origin.</summary>
    public void Originate(in Packet packet)
    {
        _seen.IsNew(packet.Broadcast);
        if (_localRepair is null)
        {
            _sensor.Transmit(new Data(packet.Broadcast));
        }
        else
        {
            SwitchToBackbone(packet.Backbone);
            _localRepair.CountBroadcast();
            _forwarder.Send(packet, copies: 1 + (IsFlooding ? 0 : _forwarder.Lease!.Copies), isFirstAtOnce: true);
        }

        _cache?.Add(packet);
        Heartbeat.RecordBroadcast(packet.Broadcast);
        if (!Heartbeat.HasManyOrigins)
            return;
        _globalRepair?.Postpone();
        _localRepair?.Postpone();
        _reliable?.CheckForGaps();
        if (_queue.IsLossy)
            (_originRetry ??= new OriginRetry(_sensor, _queue, _forwarder)).Watch(packet);
    }

    /// <summary>Called on the source when an interval has passed without a broadcast.</summary>
    public void OnSkippedBroadcast(bool canSend)
    {
        Heartbeat.OnSkippedBroadcast(canSend);
        _localRepair?.Postpone();
    }

    /// <summary>Takes this sensor's role in the backbone that the latest broadcast or the source names.</summary>
    public void SwitchToBackbone(long backbone)
    {
        _forwarder.IsFlooding = backbone == Tagged.Flood;
        if (backbone > (_forwarder.Role?.Election ?? Tagged.Flood))
            TakeRole(_nextRole?.Election == backbone ? _nextRole : Role.Withdrawn(_sensor, backbone));
    }

    /// <summary>Floods a request to replace the backbone of that beat. Returns false if it is a duplicate.</summary>
    public bool ReportRebuildDue(Beat beat)
    {
        if (!beat.IsAfter(_lastRebuildDue))
            return false;
        _lastRebuildDue = beat;
        _faultDetector.OnRebuildDue();
        if (!_sensor.IsSource)
            _queue.Send(new RebuildDue(beat), copies: _sensor.FramesCanFade ? 2 : 1);
        return true;
    }

    public void OnTimer(int timer)
    {
        switch (timer)
        {
            case TimerIds.Forward:
                _forwarder.SendDueCopies();
                break;
            case TimerIds.Echo:
                _originRetry!.OnTimer();
                break;
            case TimerIds.Request:
                _reliable?.OnTimer();
                break;
            case TimerIds.Overdue when _hasBackboneWorked && IsSilenceUnexplained:
                StartLocalRepair(nextBeatAt: Heartbeat.NextBeatAt);
                break;
            case TimerIds.Overdue:
                _globalRepair?.OnOverdue();
                break;
            default:
                _localRepair!.OnTimer(timer);
                break;
        }
    }

    /// <summary>On a lossless radio broadcasts wait while an election runs, so their absence is no fault.</summary>
    private void PostponeRepair()
    {
        _hasBackboneWorked = false;
        _globalRepair?.Postpone();
        if (!_queue.IsLossy)
            _localRepair?.Postpone();
    }

    private void HearUnderGlobalRepair(SensorId sender, MaintenanceFrame frame)
    {
        // The backbone reaches a neighbour, and an election without loss cannot have left this sensor out.
        if (frame is Help help && help.To == _sensor.Id && IsSilenceUnexplained && !_participant.HasSeenLoss)
        {
            StartLocalRepair(nextBeatAt: _sensor.Now - _sensor.TrafficInterval);
            return;
        }

        if (frame is Pulse pulse && Heartbeat.Hear(pulse.Beat, _forwarder.IsRelay))
            _globalRepair?.Postpone();
        _globalRepair?.Hear(sender, frame, _forwarder.IsRelay);
        _reliable?.Hear(frame, _forwarder.IsRelay);
    }

    private Forwarding? ReceivePlain(SensorId sender, Data data)
    {
        var packet = new Packet(data.Broadcast, Backbone: 1, _sensor.Now, Hops: 0);
        bool mayShowGap = data.Broadcast.Number > _cache?.Newest;
        _cache?.Add(packet);
        if (mayShowGap)
            _reliable!.CheckForGaps();
        bool isNew = _seen.IsNew(data.Broadcast);
        if (isNew)
        {
            _sensor.Deliver(data.Broadcast);
            if (Heartbeat.RecordBroadcast(data.Broadcast))
                _globalRepair?.Postpone();
            _hasBackboneWorked = true;
        }

        bool forwards = CopiesToSend(sender, data.Broadcast, isNew) > 0;
        return forwards ? new Forwarding(packet, Copies: 1, Role?.RelayCost ?? Energy.Zero, data) : null;
    }

    private Forwarding? ReceiveTagged(SensorId sender, Tagged.Data copy)
    {
        SimTime injected = _sensor.Now - SimTime.FromMilliseconds(copy.AgeMs);
        var packet = new Packet(copy.Broadcast, copy.Backbone, injected, copy.Hops + 1);
        _originRetry?.Hear(copy.Broadcast);
        bool isNew = !Heartbeat.IsOnlyOrigin && _seen.IsNew(copy.Broadcast);
        bool isNewBeat = isNew && copy.Broadcast.Number > Heartbeat.Last.Broadcast;
        if (isNew)
        {
            _sensor.Deliver(copy.Broadcast);
            _cache?.Add(packet);
            Heartbeat.RecordBroadcast(copy.Broadcast);
        }

        if (isNewBeat)
        {
            SwitchToBackbone(copy.Backbone);
            _localRepair!.CountBroadcast();
        }

        int copies = CopiesToSend(sender, copy.Broadcast, isNew);
        bool needsElection = _localRepair!.Hear(sender, copy, isNewBeat);
        if (needsElection)
            ReportRebuildDue(Heartbeat.Last);
        Energy relayCost = _forwarder.Role?.RelayCost ?? Energy.Zero;
        return copies == 0 ? null : new Forwarding(packet, copies, relayCost, PlainFrame: null);
    }

    /// <summary>
    /// On a lossless radio only the source's broadcasts wait for an election. The others' are forwarded by every sensor
    /// that has yet to finish it.
    /// </summary>
    private int CopiesToSend(SensorId sender, Broadcast broadcast, bool isNew)
    {
        int copies = _forwarder.CopiesToSend(sender, broadcast.Number, isNew);
        bool isUndecided = Heartbeat.HasManyOrigins && !_queue.IsLossy && (Role is null || !_participant.HasFinished);
        return isNew && isUndecided ? Math.Max(copies, 1) : copies;
    }

    private void TakeRole(Role role)
    {
        // A sensor that finishes an election late has been relaying for that backbone, and retires in the usual way.
        bool isNewBackbone = role.Election != _forwarder.Role?.Election;
        _forwarder.SetRole(role);
        _forwarder.Flags = _participant.HasRanked(role.Election) || _hasRebooted ? CopyFlags.None : CopyFlags.Unelected;
        if (isNewBackbone)
            _localRepair?.OnNewBackbone(role);
    }

    private void StartLocalRepair(SimTime nextBeatAt)
    {
        if (_localRepair is not null || !(_options.Repairs || _queue.IsLossy))
            return;
        var context = new RepairContext(_sensor, _queue, Heartbeat, _forwarder, _cache, _links, _options.Repairs);
        _localRepair = new LocalRepair(context, nextBeatAt);
        _globalRepair = null;
        _reliable = null;
        _sensor.CancelTimer(TimerIds.Overdue);
    }
}
