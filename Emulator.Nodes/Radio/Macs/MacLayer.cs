using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Phy;
using static Emulator.Nodes.Radio.Phy.Ieee802154;

namespace Emulator.Nodes.Radio.Macs;

/// <summary>A frame that waits for the air.</summary>
internal readonly record struct OutgoingFrame(Frame Frame, FrameMeasure Measure);

/// <summary>
/// The sending half of a radio under <c>aloha</c>, which sends at once, or 802.15.4's unslotted <c>csma</c>.
/// </summary>
internal sealed class MacLayer(SensorId self, Mac mac, RadioRng draws)
{
    public const int QueueLength = 64;

    private readonly Queue<OutgoingFrame> _queue = new();
    private SimTime _freeAt;
    private int _backoffs;
    private long _draws;

    /// <summary>The longest that a frame at the head of the queue can back off and still be sent.</summary>
    public static SimTime LongestBackoff { get; } =
        Enumerable
            .Range(0, MaxBackoffs + 1)
            .Aggregate(SimTime.Zero, (sum, backoffs) => sum + (BackoffPeriod * (Periods(backoffs) - 1)) + CcaDuration);

    /// <summary>When the frame at the head of the queue is next to be decided on.</summary>
    public SimTime NextDue { get; private set; } = SimTime.Never;

    /// <summary>Returns false if the queue is full.</summary>
    public bool TryEnqueue(in OutgoingFrame frame, SimTime now)
    {
        if (_queue.Count == QueueLength)
            return false;
        _queue.Enqueue(frame);
        if (_queue.Count == 1)
            Wait(SimTime.Max(now, _freeAt));
        return true;
    }

    /// <summary>Senses the channel. Returns the frame to send or to give up, or null after backing off again.</summary>
    public (OutgoingFrame Frame, bool IsClear)? Decide(SimTime now, SimTime channelBusyUntil)
    {
        bool isClear = mac == Mac.Aloha || channelBusyUntil <= now - CcaDuration;
        if (!isClear && ++_backoffs <= MaxBackoffs)
        {
            Wait(now);
            return null;
        }

        OutgoingFrame frame = _queue.Dequeue();
        _backoffs = 0;
        _freeAt = isClear ? now + Turnaround + Airtime(frame.Measure.Bytes) : now;
        NextDue = SimTime.Never;
        if (_queue.Count > 0)
            Wait(_freeAt);
        return (frame, isClear);
    }

    /// <summary>Returns the frames that will now never be sent.</summary>
    public OutgoingFrame[] Clear()
    {
        OutgoingFrame[] abandoned = [.. _queue];
        _queue.Clear();
        _backoffs = 0;
        NextDue = SimTime.Never;
        return abandoned;
    }

    private static int Periods(int backoffs) => 1 << Math.Min(MinBackoffExponent + backoffs, MaxBackoffExponent);

    private void Wait(SimTime from) =>
        NextDue =
            mac == Mac.Aloha
                ? from
                : from
                    + (BackoffPeriod * (long)(draws.Backoff.Uniform(self.Index, _draws++) * Periods(_backoffs)))
                    + CcaDuration;
}
