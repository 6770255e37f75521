using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Protocols.Common;

namespace Emulator.Nodes.Protocols.Backbones.Maintenance;

/// <summary>How a protocol keeps its backbone.</summary>
/// <param name="Reliable">Whether missed broadcasts are recovered.</param>
/// <param name="Repairs">Whether sensors that the backbone has stopped reaching get another relay.</param>
/// <param name="MayDisconnect">
/// Whether its rule can elect a disconnected backbone, which calls for another election.
/// </param>
internal readonly record struct RelayOptions(bool Reliable, bool Repairs, bool MayDisconnect);

/// <summary>A broadcast that this sensor is to forward.</summary>
/// <param name="Packet">The broadcast.</param>
/// <param name="Copies">How often to send it.</param>
/// <param name="RelayCost">What hearing it and sending one copy cost.</param>
/// <param name="Plain">The frame to pass on as it is, while the network seems perfect.</param>
internal readonly record struct Forwarding(Packet Packet, int Copies, Energy RelayCost, Data? Plain);

/// <summary>
/// A sensor's work between elections: it delivers and forwards broadcasts, and keeps the backbone working. While the
/// network seems perfect that takes only plain data frames and <see cref="GlobalRepair"/>. On a lossy radio, and after
/// any sign of a fault or of movement, <see cref="LocalRepair"/> takes over for good.
/// </summary>
internal sealed class BackboneRelay
{
    /// <summary>With a shorter interval, the source's pause before an election would look like a fault.</summary>
    private const int MinIntervalInHops = 200;

    private readonly Sensor _sensor;
    private readonly JitterQueue _queue;
    private readonly LinkEstimator? _links;
    private readonly ElectionParticipant _participant;
    private readonly RelayOptions _options;
    private readonly Energy _batteryAtBoot;
    private readonly bool _hasRebooted;
    private readonly DuplicateFilter _seen = new();
    private readonly Forwarder _forwarder;
    private readonly BroadcastCache? _cache;
    private GlobalRepair? _global;
    private ReliableBroadcast? _reliable;
    private LocalRepair? _local;
    private Role? _nextRole;
    private bool _hasBackboneWorked;
    private bool _hasHeardRebuildDue;
    private Beat _rebuildReported;

    /// <summary>
    /// Whether control frames or idling cost energy, which a relay's warning cannot allow for exactly.
    /// </summary>
    private bool? _paysBeyondBroadcasts;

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
        _batteryAtBoot = sensor.Battery;
        _hasRebooted = sensor.Now > SimTime.Zero;
        _forwarder = new Forwarder(sensor, queue, links);
        Heartbeat = new Heartbeat(sensor, queue, isNeeded: options.Repairs || options.Reliable);
        _cache = options.Reliable ? new BroadcastCache(sensor, queue.Tuning.History) : null;
        _global =
            options.Repairs || options.Reliable ? new GlobalRepair(sensor, queue, Heartbeat, options.Repairs) : null;
        _reliable = _cache is null ? null : new ReliableBroadcast(sensor, queue, _cache);
    }

    public Heartbeat Heartbeat { get; }

    public bool IsFlooding => _forwarder.IsFlooding;

    /// <summary>Whether the radio is lossy, or this sensor has seen a sign of a fault or of movement.</summary>
    public bool UsesLocalRepair => _local is not null;

    /// <summary>Whether only a fault or movement can explain that broadcasts do not come.</summary>
    private bool IsSilenceUnexplained =>
        _options.Repairs
        && _participant.HasFinished
        && _forwarder.Role is { HasWithdrawn: false }
        && !_hasHeardRebuildDue
        && !MayBatteriesBeLow
        && !_options.MayDisconnect
        && _sensor.TrafficInterval >= _queue.HopTime * MinIntervalInHops;

    /// <summary>Whether a relay that began with this sensor's battery could have spent half of it.</summary>
    private bool MayBatteriesBeLow =>
        _paysBeyondBroadcasts == true
        && (Int128)Role.RelayCostOf(_sensor, copies: 1).Quanta * Heartbeat.Last.Broadcast
            > _sensor.Battery.Quanta - (_batteryAtBoot.Quanta / 2);

    public void OnBoot()
    {
        if (_queue.IsLossy || _hasRebooted)
            UseLocalRepair(expected: _sensor.Now + (_sensor.TrafficInterval * (_hasRebooted ? 1 : 2)));
        _global?.Postpone();
    }

    /// <summary>This sensor has joined an election.</summary>
    public void OnElection()
    {
        _hasHeardRebuildDue = false;
        Postpone();
    }

    /// <summary>On a lossy radio the old role holds until a broadcast names the new backbone.</summary>
    public void OnElected(Role role)
    {
        _paysBeyondBroadcasts ??= _sensor.Battery < _batteryAtBoot;
        Postpone();
        if (_queue.IsLossy && _forwarder.Role?.Election != role.Election)
            _nextRole = role;
        else
            TakeRole(role);
    }

    /// <summary>Returns what to forward, if the frame brought a broadcast that this sensor is to pass on.</summary>
    public Forwarding? Hear(SensorId sender, Frame frame)
    {
        if (frame is RepairFrame sign)
        {
            _links?.Hear(sender, sign.Sequence);
            UseLocalRepair(expected: Heartbeat.HeardAt + _sensor.TrafficInterval);
        }

        switch (frame)
        {
            case Data data when _local is null:
                return Receive(sender, data);
            case Data data:
                return Receive(
                    sender,
                    new Tagged.Data(0, data.Broadcast, _forwarder.Role?.Election ?? 1, 0, 0, CopyFlags.Last)
                );
            case Tagged.Data copy:
                return Receive(sender, copy);

            // The backbone reaches a neighbour, and a flawless election cannot have left this sensor out.
            case Help help
                when help.To == _sensor.Id && _local is null && IsSilenceUnexplained && !_participant.HasSeenLoss:
                UseLocalRepair(expected: _sensor.Now - _sensor.TrafficInterval);
                return null;
            case MaintenanceFrame relayCost when _local is null:
                if (relayCost is Pulse pulse && Heartbeat.Hear(pulse.Beat, _forwarder.IsRelay))
                    _global?.Postpone();
                _global?.Hear(sender, relayCost, _forwarder.IsRelay);
                _reliable?.Hear(relayCost, _forwarder.IsRelay);
                return null;
            default:
                _local?.Hear(sender, frame);
                return null;
        }
    }

    public void Forward(in Forwarding forwarding)
    {
        if (forwarding.Plain is { } data)
            _sensor.Transmit(data);
        else
            _forwarder.Send(forwarding.Packet, forwarding.Copies);
    }

    /// <summary>At the source: sends a broadcast on its way.</summary>
    public void Originate(in Packet packet)
    {
        _seen.IsNew(packet.Broadcast);
        if (_local is null)
        {
            _sensor.Transmit(new Data(packet.Broadcast));
        }
        else
        {
            SwitchToBackbone(packet.Backbone);
            _local.CountBroadcast();
            _forwarder.Send(packet, copies: 1 + (IsFlooding ? 0 : _forwarder.Lease!.Copies), isFirstAtOnce: true);
        }

        _cache?.Add(packet);
        Heartbeat.RecordBroadcast(packet.Broadcast);
    }

    /// <summary>
    /// Floods the news that the backbone of that beat must be replaced. Returns false if it is no news.
    /// </summary>
    public bool ReportRebuildDue(Beat beat)
    {
        if (!beat.IsAfter(_rebuildReported))
            return false;
        _rebuildReported = beat;
        _hasHeardRebuildDue = true;
        if (!_sensor.IsSource)
            _queue.Send(new RebuildDue(beat), copies: _sensor.FramesCanFade ? 2 : 1);
        return true;
    }

    public void OnTimer(int timer)
    {
        switch (timer)
        {
            case TimerIds.Forward:
                _forwarder.OnTimer();
                break;
            case TimerIds.Request:
                _reliable?.OnTimer();
                break;
            case TimerIds.Overdue when _hasBackboneWorked && IsSilenceUnexplained:
                UseLocalRepair(expected: Heartbeat.HeardAt + _sensor.TrafficInterval);
                break;
            case TimerIds.Overdue:
                _global?.OnOverdue();
                break;
            default:
                _local!.OnTimer(timer);
                break;
        }
    }

    /// <summary>On a lossless radio, broadcasts wait while an election runs.</summary>
    private void Postpone()
    {
        _hasBackboneWorked = false;
        _global?.Postpone();
        if (!_queue.IsLossy)
            _local?.Postpone();
    }

    private Forwarding? Receive(SensorId sender, Data data)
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
                _global?.Postpone();
            _hasBackboneWorked = true;
        }

        return _forwarder.CopiesToSend(sender, data.Broadcast.Number, isNew) > 0
            ? new Forwarding(packet, Copies: 1, _forwarder.Role!.RelayCost, data)
            : null;
    }

    private Forwarding? Receive(SensorId sender, Tagged.Data copy)
    {
        var packet = new Packet(
            copy.Broadcast,
            copy.Backbone,
            _sensor.Now - SimTime.FromMilliseconds(copy.AgeMs),
            copy.Hops + 1
        );
        bool isNew = !_sensor.IsSource && _seen.IsNew(copy.Broadcast);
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
            _local!.CountBroadcast();
        }

        int copies = _forwarder.CopiesToSend(sender, copy.Broadcast.Number, isNew);
        if (_local!.Hear(sender, copy, isNewBeat))
            ReportRebuildDue(Heartbeat.Last);
        return copies == 0
            ? null
            : new Forwarding(packet, copies, _forwarder.Role?.RelayCost ?? Energy.Zero, Plain: null);
    }

    /// <summary>Takes this sensor's role in the backbone that the latest broadcast names.</summary>
    private void SwitchToBackbone(long backbone)
    {
        _forwarder.IsFlooding = backbone == Tagged.Flood;
        if (backbone <= (_forwarder.Role?.Election ?? Tagged.Flood))
            return;
        TakeRole(
            _nextRole?.Election == backbone
                ? _nextRole
                : new Role(backbone, IsRelay: false, Role.RelayCostOf(_sensor, copies: 1)) { HasWithdrawn = true }
        );
    }

    private void TakeRole(Role role)
    {
        // One that finishes an election late has been relaying for that backbone, and retires in the usual way.
        bool isNewBackbone = role.Election != _forwarder.Role?.Election;
        _forwarder.SetRole(role);
        _forwarder.Flags = _participant.HasRanked(role.Election) || _hasRebooted ? CopyFlags.None : CopyFlags.Unelected;
        if (isNewBackbone)
            _local?.Begin(role);
    }

    private void UseLocalRepair(SimTime expected)
    {
        if (_local is not null || !(_options.Repairs || _queue.IsLossy))
            return;
        var context = new RepairContext(_sensor, _queue, Heartbeat, _forwarder, _cache, _links, _options.Repairs);
        _local = new LocalRepair(context, expected);
        _global = null;
        _reliable = null;
        _sensor.CancelTimer(TimerIds.Overdue);
    }
}
