using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Protocols.Backbones.Maintenance;

namespace Emulator.Nodes.Protocols.Backbones;

/// <summary>
/// The base of every protocol that elects a backbone: a connected set of relays, which alone forward broadcasts. It
/// passes election frames to an <see cref="ElectionParticipant"/> and all others to a <see cref="BackboneRelay"/>, or
/// under <c>collect</c> to a <see cref="TreeCollector"/>. A subclass supplies the key that orders sensors and the rule
/// that selects relays.
/// </summary>
internal abstract class BackboneProtocol : Protocol
{
    private readonly ElectionParticipant _participant;
    private readonly TreeCollector? _collector;
    private long _settled;

    /// <param name="sensor">The sensor that this instance runs on.</param>
    /// <param name="settings">The protocol's settings.</param>
    /// <param name="threshold">Its threshold for rebuilding, or null if it neither rebuilds nor repairs.</param>
    protected BackboneProtocol(Sensor sensor, BackboneSettings settings, decimal? threshold)
        : base(sensor)
    {
        Queue = new JitterQueue(sensor, settings.Tuning);
        bool usesSignal = settings.Tuning.UseSignalStrength && sensor.MaxPowerDbm is not null;
        LinkEstimator? links = sensor.FramesCanFade ? new LinkEstimator(usesSignal ? () => sensor.Signal : null) : null;
        _participant = new ElectionParticipant(sensor, Queue, links);
        var options = new RelayOptions(settings.Reliable, Repairs: threshold is not null, settings.MayDisconnect);
        Relay = new BackboneRelay(sensor, Queue, links, _participant, options);
        Initiator = sensor.IsSource ? new Initiator(sensor, Queue) : null;
        Threshold = threshold ?? 0;
        if (sensor.TrafficPattern == TrafficPattern.Collect)
            _collector = new TreeCollector(sensor, Queue, _participant, threshold);
    }

    protected decimal Threshold { get; }

    protected JitterQueue Queue { get; }

    protected BackboneRelay Relay { get; }

    /// <summary>Null on every sensor but the source.</summary>
    protected Initiator? Initiator { get; }

    /// <summary>Extra time for an election, if the selection rule makes sensors wait on purpose.</summary>
    protected virtual SimTime ContentionTime => SimTime.Zero;

    public override void OnBoot()
    {
        if (_collector is null)
            Relay.OnBoot();
        if (Initiator is not null)
            CallElection(Initiator);
    }

    public override void OnOriginate(Broadcast broadcast)
    {
        if (Initiator is not null)
        {
            Initiator.Enqueue(broadcast);
            SendNextBroadcast(Initiator);
            return;
        }

        // Any other origin sends the broadcast once, and the relays that hear it take it from there.
        if (Relay.Role is { IsRelay: true } role)
            BeforeForwarding(role.RelayCost);
        Relay.Originate(new Packet(broadcast, Relay.Role?.Election ?? Tagged.Flood, Sensor.Now, Hops: 0));
    }

    public override void OnReading(Reading reading) => _collector!.Originate(reading);

    public override void OnSendCompleted(SendResult result) => _collector?.OnSendCompleted(result);

    public override void OnFrame(SensorId sender, Frame frame)
    {
        if (frame is ElectionFrame electionFrame)
        {
            // Only the source begins elections, so an election that is new to it dates from before its crash.
            if (_participant.IsNew(electionFrame.Election) && !Sensor.IsSource)
                Join(electionFrame.Election);
            FinishIfElected(_participant.Hear(sender, electionFrame));
        }
        else if (frame is Settled settled)
        {
            if (settled.Election > _settled && !Sensor.IsSource)
                Announce(settled.Election);
        }
        else if (_collector is null)
        {
            HearBetweenElections(sender, frame);
        }
        else
        {
            _collector.Hear(frame);
            if (frame is TreeDue)
                Initiator?.RebuildTree();
        }
    }

    public override void OnTimer(int timer)
    {
        switch (timer)
        {
            case TimerIds.Discovery or TimerIds.Retry or TimerIds.Selection:
                FinishIfElected(_participant.OnTimer(timer));
                break;
            case TimerIds.Election:
                CallElection(Initiator!);
                break;
            case TimerIds.Backlog:
                SendNextBroadcast(Initiator!);
                break;
            case TimerIds.Jitter:
                Queue.OnTimer();
                break;
            case TimerIds.Pulse:
                Relay.OnSkippedBroadcast(Initiator!.CanSend);
                break;
            case TimerIds.Readings:
                _collector!.OnTimer();
                break;
            default:
                Relay.OnTimer(timer);
                break;
        }
    }

    /// <inheritdoc cref="OrderKey"/>
    protected abstract long Key(int build, int degree);

    protected abstract RelaySelection CreateSelection(ElectionContext context);

    /// <summary>Called on a relay that is about to forward a broadcast.</summary>
    /// <param name="relayCost">What receiving and forwarding the broadcast cost it.</param>
    protected virtual void BeforeForwarding(Energy relayCost) { }

    /// <summary>Called on the source after it has sent a broadcast down the current backbone.</summary>
    protected virtual void AfterSending(Initiator initiator, BackboneMetrics backbone) { }

    private void HearBetweenElections(SensorId sender, Frame frame)
    {
        int newest = Relay.Heartbeat.Last.Broadcast;
        if (Relay.Hear(sender, frame) is { } forwarding)
        {
            if (!Relay.IsFlooding)
                BeforeForwarding(forwarding.RelayCost);
            Relay.Forward(forwarding);
        }

        // Another origin's broadcast costs the relays as much as the source's own.
        if (Initiator is not { Backbone: { } backbone } || Relay.Heartbeat.Last.Broadcast == newest)
            return;
        Initiator.CountBroadcast();
        AfterSending(Initiator, backbone);
    }

    private void Announce(long election)
    {
        _settled = election;
        Queue.Send(new Settled(election), copies: Sensor.FramesCanFade ? 2 : 1);
        if (_collector is null)
            Relay.SwitchToBackbone(election);
        else
            _collector.UseTree(election);
    }

    private Discovery Join(long election)
    {
        if (_collector is null)
            Relay.OnElection();
        else
            _collector.OnElection();
        return _participant.Join(election, CreateSelection, Key);
    }

    private void CallElection(Initiator initiator)
    {
        long election = initiator.CallElection(ContentionTime);
        Join(election).BeginAtSource(initiator.Build);
    }

    private void FinishIfElected(Role? role)
    {
        if (role is null)
            return;
        if (_collector is null)
            Relay.OnElected(role);
        else
            _collector.OnElected(role);
        if (Initiator is null)
            return;
        Initiator.Settle(role.Subtree, Relay.Heartbeat.Last);
        bool mustAnnounce = _collector is not null || (Relay.Heartbeat.HasManyOrigins && Queue.IsLossy);
        if (mustAnnounce && Initiator.Backbone is not null)
            Announce(role.Election);
        SendNextBroadcast(Initiator);
    }

    private void SendNextBroadcast(Initiator initiator)
    {
        if (Relay.UsesLocalRepair)
            initiator.DropExpired();
        if (initiator.TakeNext() is not { } packet)
            return;
        Relay.Originate(packet);
        if (initiator.Backbone is { } backbone)
            AfterSending(initiator, backbone);
    }
}
