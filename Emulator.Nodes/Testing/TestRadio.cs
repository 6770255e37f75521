using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Macs;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Testing;

/// <summary>The radio of a <see cref="TestSensor"/>. It acknowledges and retries as the ideal MAC does.</summary>
internal sealed class TestRadio(TestNetwork network, TestSensor owner, SensorId id, int[] neighbours)
{
    private readonly SendTracker _sends = new();
    private readonly HashSet<int> _withdrawable = [];
    private RepeatFilter _repeats = new();
    private int _resets;

    public List<Frame> Sent { get; } = [];

    public bool IsOn { get; set; } = true;

    public SignalStrength? Signal { get; private set; }

    public void Reset()
    {
        _resets++;
        _sends.Clear();
        _withdrawable.Clear();
        _repeats = new RepeatFilter();
        IsOn = true;
    }

    public void Transmit(OutgoingFrame frame)
    {
        if (frame.Header.Type != MacFrameType.Ack)
            Sent.Add(frame.Frame);
        foreach (int neighbour in neighbours)
        {
            foreach (SimTime delay in network.Channel(id, new SensorId(neighbour), frame.Frame))
                network.Schedule(delay, rank: id.Index, () => network.Sensors[neighbour].Radio.Hear(id, frame));
        }
    }

    public SendId Send(OutgoingFrame frame, SensorId? to, double powerDbm)
    {
        int sequence = _sends.NextSequence();
        MacFrameType type = to is null ? MacFrameType.Broadcast : MacFrameType.Unicast;
        frame = frame with { Header = new MacHeader(type, to ?? default, sequence, SinrConfig.ToLevel(-powerDbm)) };
        _withdrawable.Add(sequence);
        AfterAccessDelay(() =>
        {
            if (_withdrawable.Remove(sequence))
                Attempt(frame);
        });
        return new SendId(sequence);
    }

    public bool Withdraw(SendId send) => _withdrawable.Remove(send.Number);

    private void Attempt(OutgoingFrame frame)
    {
        if (network.IsChannelBusy(id, frame.Frame))
        {
            Complete(frame, SendOutcome.ChannelBusy);
            return;
        }

        Transmit(frame);
        frame = frame with { Transmissions = frame.Transmissions + 1 };
        if (frame.Header.Type == MacFrameType.Broadcast)
        {
            Complete(frame, SendOutcome.Sent);
            return;
        }

        SimTime wait = network.LongestHop * 2;
        _sends.AwaitAck(frame, network.Now + wait);
        Later(wait, OnAckDeadline);
    }

    private void OnAckDeadline()
    {
        if (_sends.AckDeadline > network.Now)
            return;
        OutgoingFrame frame = _sends.TakeTimedOut();
        if (frame.Transmissions <= Ieee802154.MaxRetries)
            AfterAccessDelay(() => Attempt(frame));
        else
            Complete(frame, SendOutcome.NoAck);
    }

    private void Hear(SensorId sender, OutgoingFrame frame)
    {
        MacHeader header = frame.Header;
        if (header.IsAckFor(id) && _sends.TakeAcknowledged(header.Sequence) is { } acknowledged)
            Complete(acknowledged, SendOutcome.Acknowledged);
        if (header.Type == MacFrameType.Ack || !IsOn || owner.Protocol is not { } protocol)
            return;

        bool isUnicast = header.Type == MacFrameType.Unicast;
        if (isUnicast && header.Destination == id)
            Transmit(MacAck.For(sender, header.Sequence));
        if (isUnicast && !_repeats.IsNew(sender, header.Sequence, network.Now, retention: SimTime.Never))
            return;

        double? rssi = network.GainDb?.Invoke(sender, id) - SinrConfig.ToDb(header.Attenuation);
        Signal = rssi is { } dbm ? new SignalStrength(dbm, dbm - network.NoiseDbm) : null;
        if (isUnicast && header.Destination != id)
            protocol.OnOverhear(sender, header.Destination, frame.Frame);
        else
            protocol.OnFrame(sender, frame.Frame);
        Signal = null;
    }

    private void Complete(OutgoingFrame frame, SendOutcome outcome)
    {
        _sends.Complete(frame, outcome, network.Now);
        Later(SimTime.Zero, () => owner.Protocol!.OnSendCompleted(_sends.TakeResult()));
    }

    private void AfterAccessDelay(Action action)
    {
        if (network.AccessDelay == SimTime.Zero)
            action();
        else
            Later(network.AccessDelay, action);
    }

    /// <summary>Schedules what a crash in the meantime cancels.</summary>
    private void Later(SimTime delay, Action action)
    {
        int resets = _resets;
        network.Schedule(delay, TestNetwork.MacRank, () =>
        {
            if (_resets == resets)
                action();
        });
    }
}
