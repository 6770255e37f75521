using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;

namespace Emulator.Nodes.Radio.Macs;

/// <summary>
/// Follows the frames of <see cref="Sensor.Send"/> once they leave the MAC's queue: those that wait for an ACK, and the
/// outcomes that wait to be reported.
/// </summary>
internal sealed class SendTracker
{
    // In order of deadline. Only the ideal MAC has more than one.
    private readonly List<(OutgoingFrame Frame, SimTime Deadline)> _unacknowledged = [];
    private readonly PriorityQueue<SendResult, (SimTime Due, int Number)> _results = new();
    private int _sequence;

    public bool AwaitsAck => _unacknowledged.Count > 0;

    public SimTime AckDeadline => AwaitsAck ? _unacknowledged[0].Deadline : SimTime.Never;

    public SimTime ResultDue => _results.TryPeek(out _, out var first) ? first.Due : SimTime.Never;

    public int Count => _sequence;

    public int NextSequence() => checked(++_sequence);

    public void AwaitAck(in OutgoingFrame frame, SimTime deadline) => _unacknowledged.Add((frame, deadline));

    /// <summary>Ends the wait of the frame with this sequence number, or returns null if the ACK is too late.</summary>
    public OutgoingFrame? TakeAcknowledged(int sequence)
    {
        for (int i = 0; i < _unacknowledged.Count; i++)
        {
            if (_unacknowledged[i].Frame.Header.Sequence == sequence)
                return TakeAt(i);
        }

        return null;
    }

    public OutgoingFrame TakeTimedOut() => TakeAt(0);

    /// <summary>Queues an outcome, so that the protocol is never called from within its own call.</summary>
    public void Complete(in OutgoingFrame frame, SendOutcome outcome, SimTime due)
    {
        MacHeader header = frame.Header;
        SensorId? to = header.Type == MacFrameType.Unicast ? header.Destination : null;
        var result = new SendResult(new SendId(header.Sequence), frame.Frame, to, outcome, frame.Transmissions);
        _results.Enqueue(result, (due, header.Sequence));
    }

    public SendResult TakeResult() => _results.Dequeue();

    /// <summary>Keeps the sequence number, so that no frame after a reboot is taken for a repeat.</summary>
    public void Clear()
    {
        _unacknowledged.Clear();
        _results.Clear();
    }

    private OutgoingFrame TakeAt(int index)
    {
        OutgoingFrame frame = _unacknowledged[index].Frame;
        _unacknowledged.RemoveAt(index);
        return frame;
    }
}
