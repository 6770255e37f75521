using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Common;
using Emulator.Nodes.Protocols.Backbones.Elections;
using Emulator.Nodes.Protocols.Backbones.Maintenance;

namespace Emulator.Nodes.Protocols.Backbones;

/// <summary>
/// The base of every protocol that elects a backbone: a connected set of relays, which alone forward broadcasts. It
/// passes election frames to an <see cref="ElectionParticipant"/> and all others to a <see cref="BackboneRelay"/>. A
/// subclass supplies the key that orders sensors and the rule that selects relays.
/// </summary>
internal abstract class BackboneProtocol : Protocol
{
    private readonly ElectionParticipant _participant;

    /// <param name="sensor">The sensor that this instance runs on.</param>
    /// <param name="settings">The protocol's settings.</param>
    /// <param name="repairs">Whether sensors that the backbone has stopped reaching get another relay.</param>
    protected BackboneProtocol(Sensor sensor, BackboneSettings settings, bool repairs)
        : base(sensor)
    {
        Queue = new JitterQueue(sensor, settings.Tuning);
        bool usesSignal = settings.Tuning.UseSignalStrength && sensor.MaxPowerDbm is not null;
        LinkEstimator? links = sensor.FramesCanFade ? new LinkEstimator(usesSignal ? () => sensor.Signal : null) : null;
        _participant = new ElectionParticipant(sensor, Queue, links);
        var options = new RelayOptions(settings.Reliable, repairs, settings.MayDisconnect);
        Relay = new BackboneRelay(sensor, Queue, links, _participant, options);
        Initiator = sensor.IsSource ? new Initiator(sensor, Queue) : null;
    }

    protected JitterQueue Queue { get; }

    protected BackboneRelay Relay { get; }

    /// <summary>Null on every sensor but the source.</summary>
    protected Initiator? Initiator { get; }

    /// <summary>Extra time for an election, if the selection rule makes sensors wait on purpose.</summary>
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
        SendNextBroadcast(Initiator);
    }

    public override void OnFrame(SensorId sender, Frame frame)
    {
        if (frame is ElectionFrame electionFrame)
        {
            // Only the source begins elections, so an election that is new to it dates from before its crash.
            if (_participant.IsNew(electionFrame.Election) && !Sensor.IsSource)
                Join(electionFrame.Election);
            FinishIfElected(_participant.Hear(sender, electionFrame));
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
                Relay.Heartbeat.OnSkippedBroadcast(Initiator!.CanSend);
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

    private Discovery Join(long election)
    {
        Relay.OnElection();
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
        Relay.OnElected(role);
        if (Initiator is null)
            return;
        Initiator.Settle(role.Subtree, Relay.Heartbeat.Last);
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
