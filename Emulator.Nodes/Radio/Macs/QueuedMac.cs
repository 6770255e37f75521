using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Radio.Macs;

/// <summary>A MAC that sends one frame at a time from a drop-tail FIFO queue.</summary>
internal abstract class QueuedMac : MacLayer
{
    private const int MaxQueueLength = 64;

    private readonly Queue<OutgoingFrame> _queue = new();
    private SimTime _radioFreeAt;

    public sealed override MacAction Accept(in OutgoingFrame frame, SimTime now)
    {
        if (_queue.Count == MaxQueueLength)
            return MacAction.Drop;
        _queue.Enqueue(frame);
        if (_queue.Count == 1)
            BeginAccess(SimTime.Max(now, _radioFreeAt));
        return MacAction.Wait;
    }

    public sealed override (MacAction Action, OutgoingFrame Frame) OnDue(SimTime now, SimTime channelBusyUntil)
    {
        MacAction action = Decide(now, channelBusyUntil);
        if (action == MacAction.Wait)
            return (action, _queue.Peek());

        OutgoingFrame frame = _queue.Dequeue();
        _radioFreeAt = action == MacAction.Transmit ? now + Ieee802154.TransmitDuration(frame.Measure.Bytes) : now;
        NextDue = SimTime.Never;
        if (_queue.Count > 0)
            BeginAccess(_radioFreeAt);
        return (action, frame);
    }

    public sealed override OutgoingFrame[] Clear()
    {
        OutgoingFrame[] abandoned = [.. _queue];
        _queue.Clear();
        NextDue = SimTime.Never;
        return abandoned;
    }

    /// <summary>Sets <see cref="MacLayer.NextDue"/> for a frame that has reached the head of the queue.</summary>
    protected abstract void BeginAccess(SimTime radioFreeAt);

    /// <summary>Decides on the head of the queue. To wait again, it must move <see cref="MacLayer.NextDue"/>.</summary>
    protected abstract MacAction Decide(SimTime now, SimTime channelBusyUntil);
}
