using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Radio.Macs;

/// <summary>A MAC that sends one frame at a time from a drop-tail FIFO queue.</summary>
internal abstract class QueuedMac(PhyConfig config) : MacLayer
{
    private const int MaxQueueLength = 64;

    // Room for one frame is made at once, so that it lies beside its sensor in memory.
    private readonly List<OutgoingFrame> _queue = new(1);
    private SimTime _radioFreeAt;

    protected PhyConfig Config { get; } = config;

    /// <summary>Whether the frame at the head of the queue has been sent before, and got no ACK.</summary>
    protected bool IsRetry => _queue[0].Transmissions > 0;

    public sealed override MacAction Accept(in OutgoingFrame frame, SimTime now)
    {
        if (frame.Transmissions == 0 && _queue.Count >= MaxQueueLength)
            return MacAction.Drop;
        int place = frame.Transmissions > 0 ? 0 : _queue.Count;
        _queue.Insert(place, frame);
        if (place == 0)
            Restart(now);
        return MacAction.Wait;
    }

    public sealed override (MacAction Action, OutgoingFrame Frame) OnDue(SimTime now, bool isChannelClear)
    {
        OutgoingFrame frame = _queue[0];
        MacAction action = Decide(now, isChannelClear);
        if (action == MacAction.Wait)
            return (action, frame);

        _queue.RemoveAt(0);
        _radioFreeAt = action == MacAction.Transmit ? now + Config.BusyTime(frame) : now;
        Restart(now);
        return (action, frame);
    }

    public sealed override void Defer(SimTime until) => Release(SimTime.Max(until, _radioFreeAt));

    public sealed override void Release(SimTime at)
    {
        _radioFreeAt = at;
        Restart(at);
    }

    public sealed override bool Withdraw(int sequence, SimTime now)
    {
        int place = _queue.FindIndex(frame => frame.Header.Sequence == sequence && frame.Transmissions == 0);
        if (place < 0)
            return false;
        _queue.RemoveAt(place);
        if (place == 0)
            Restart(now);
        return true;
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
    protected abstract MacAction Decide(SimTime now, bool isChannelClear);

    private void Restart(SimTime now)
    {
        NextDue = SimTime.Never;
        if (_queue.Count > 0)
            BeginAccess(SimTime.Max(now, _radioFreeAt));
    }
}
