using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Protocols.Backbones.Maintenance;

namespace Emulator.Nodes.Protocols.Backbones;

/// <summary>The keys that every protocol with an elected backbone has.</summary>
internal abstract record BackboneSettings : ProtocolSettings
{
    [Setting("Recover missed broadcasts from neighbours.")]
    public bool Reliable { get; init; }

    [Setting("The constants of elections and repair.")]
    public BackboneTuning Tuning { get; init; } = new();

    /// <summary>Whether the rule can elect a disconnected backbone.</summary>
    internal virtual bool MayDisconnect => false;
}

/// <summary>
/// What all elected backbones share. It takes part in elections through an <see cref="ElectionParticipant"/>, and
/// leaves the time between them to a <see cref="BackboneRelay"/>. A subclass gives the order and the rule that selects
/// relays.
/// </summary>
internal abstract class BackboneProtocol : Protocol
{
    private readonly ElectionParticipant _participant;

    /// <param name="sensor">The hardware.</param>
    /// <param name="settings">The protocol's keys.</param>
    /// <param name="repairs">Whether sensors that the backbone has stopped reaching get another relay.</param>
    protected BackboneProtocol(Sensor sensor, BackboneSettings settings, bool repairs)
        : base(sensor)
    {
        Queue = new JitterQueue(sensor, settings.Tuning);
        LinkEstimator? links = sensor.FramesCanFade ? new LinkEstimator() : null;
        _participant = new ElectionParticipant(sensor, Queue, links);
        var options = new RelayOptions(settings.Reliable, repairs, settings.MayDisconnect);
        Relay = new BackboneRelay(sensor, Queue, links, _participant, options);
        Initiator = sensor.IsSource ? new Initiator(sensor, Queue) : null;
    }

    protected JitterQueue Queue { get; }

    protected BackboneRelay Relay { get; }

    /// <summary>Only the source has one.</summary>
    protected Initiator? Initiator { get; }

    /// <summary>How much longer than their frames need its elections may take.</summary>
    protected virtual SimTime ContentionTime => SimTime.Zero;

    public override void OnBoot()
    {
        Relay.OnBoot();
        if (Initiator is not null)
            CallElection(Initiator);
    }

    public override void OnOriginate(Broadcast broadcast)
    {
        Initiator!.Enqueue(broadcast);
        SendWaiting(Initiator);
    }

    public override void OnFrame(SensorId sender, Frame frame)
    {
        if (frame is ElectionFrame news)
        {
            // Only the source begins elections. One that it does not know of is from before its crash.
            if (_participant.IsNew(news.Election) && !Sensor.IsSource)
                Join(news.Election);
            Conclude(_participant.Hear(sender, news));
        }
        else if (Relay.Hear(sender, frame) is { } forwarding)
        {
            if (!Relay.IsFlooding)
                BeforeForwarding(forwarding.RelayCost);
            Relay.Forward(forwarding);
        }
    }

    public override void OnTimer(int timer)
    {
        switch (timer)
        {
            case TimerIds.Discovery or TimerIds.Retry or TimerIds.Selection:
                Conclude(_participant.OnTimer(timer));
                break;
            case TimerIds.Election:
                CallElection(Initiator!);
                break;
            case TimerIds.Backlog:
                SendWaiting(Initiator!);
                break;
            case TimerIds.Jitter:
                Queue.OnTimer();
                break;
            case TimerIds.Pulse:
                Relay.Heartbeat.OnSkippedBroadcast(Initiator!.CanSend);
                break;
            default:
                Relay.OnTimer(timer);
                break;
        }
    }

    /// <summary>Orders the sensors of one layer, highest first.</summary>
    protected abstract long Key(int build, int degree);

    protected abstract RelaySelection CreateSelection(ElectionContext context);

    /// <summary>This relay is about to forward a broadcast, which costs it so much with its reception.</summary>
    protected virtual void BeforeForwarding(Energy relayCost) { }

    /// <summary>The source has sent one more broadcast down the standing backbone.</summary>
    protected virtual void AfterSending(Initiator initiator, BackboneMetrics backbone) { }

    private Discovery Join(long election)
    {
        Relay.OnElection();
        return _participant.Join(election, CreateSelection, Key);
    }

    private void CallElection(Initiator initiator) =>
        Join(initiator.CallElection(ContentionTime)).BeginAtSource(initiator.Build);

    private void Conclude(Role? role)
    {
        if (role is null)
            return;
        Relay.OnElected(role);
        if (Initiator is null)
            return;
        Initiator.Settle(role.Subtree, Relay.Heartbeat.Last);
        SendWaiting(Initiator);
    }

    private void SendWaiting(Initiator initiator)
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
