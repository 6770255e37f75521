using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>Counts the outcomes of one kind and class of frames since a region's last report.</summary>
/// <param name="example">Any frame of the kind. The JIT compares two objects' types in one instruction.</param>
/// <param name="isData">Whether they carry a broadcast. A kind with an optional one has two counters.</param>
internal sealed class FrameCounter(Frame example, bool isData)
{
    // A command's kinds of frame all have one type.
    private readonly FrameKind? _commandKind = (example as CommandFrame)?.Kind;

    // Adding to an Int128 takes three times the instructions.
    private ulong _spentLow;
    private ulong _spentHigh;

    public Frame Example { get; } = example;

    public bool IsData { get; } = isData;

    public long Sent { get; set; }

    public long Heard { get; set; }

    public long Bytes { get; set; }

    public long Lost { get; set; }

    public long Collided { get; set; }

    public long Dropped { get; set; }

    public Int128 Spent => new(_spentHigh, _spentLow);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddSpent(Energy cost)
    {
        if ((_spentLow += (ulong)cost.Quanta) < (ulong)cost.Quanta)
            _spentHigh++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Counts(Frame frame, int broadcast) =>
        frame.GetType() == Example.GetType()
        && IsData == (broadcast != 0)
        && (_commandKind is null || _commandKind == ((CommandFrame)frame).Kind);

    public void Clear()
    {
        Sent = 0;
        Heard = 0;
        Bytes = 0;
        Lost = 0;
        Collided = 0;
        Dropped = 0;
        _spentLow = 0;
        _spentHigh = 0;
    }
}

/// <summary>A region's counters. Frames of one kind come in runs, so the last counter used is tried first.</summary>
internal sealed class FrameCounters
{
    private readonly List<FrameCounter> _all = [];
    private FrameCounter? _last;
    private Frame? _lastFrame;

    public IReadOnlyList<FrameCounter> All => _all;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FrameCounter For(in Transmission signal) =>
        ReferenceEquals(signal.Frame, _lastFrame) ? _last! : Switch(signal.Frame, signal.Broadcast);

    /// <summary>The counter for a frame that carries that broadcast number, which is 0 for a control frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FrameCounter For(Frame frame, int broadcast) =>
        ReferenceEquals(frame, _lastFrame) ? _last! : Switch(frame, broadcast);

    /// <summary>
    /// Resets the counters in place. New ones could share a cache line with a frame that other threads read at every
    /// reception.
    /// </summary>
    public void Clear() => _all.ForEach(counter => counter.Clear());

    private FrameCounter Switch(Frame frame, int broadcast)
    {
        _lastFrame = frame;
        return _last is { } last && last.Counts(frame, broadcast) ? last : Find(frame, broadcast);
    }

    private FrameCounter Find(Frame frame, int broadcast)
    {
        foreach (FrameCounter counter in _all)
        {
            if (counter.Counts(frame, broadcast))
                return _last = counter;
        }

        _last = new FrameCounter(frame, isData: broadcast != 0);
        _all.Add(_last);
        return _last;
    }
}
