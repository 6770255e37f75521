namespace Emulator.Nodes.Radio.Phy;

/// <summary>Counts the outcomes of one class of frames since a region's last report.</summary>
internal sealed class FrameCounter
{
    public long Sent { get; set; }

    public long Heard { get; set; }

    public long Bytes { get; set; }

    public long Lost { get; set; }

    public long Collided { get; set; }

    public long Dropped { get; set; }

    public Int128 Spent { get; set; }

    public void Clear()
    {
        Sent = 0;
        Heard = 0;
        Bytes = 0;
        Lost = 0;
        Collided = 0;
        Dropped = 0;
        Spent = 0;
    }
}

internal sealed class FrameCounters
{
    public FrameCounter Data { get; } = new();

    public FrameCounter Control { get; } = new();

    /// <summary>The counter for a frame that carries that broadcast number, which is 0 for a control frame.</summary>
    public FrameCounter For(int broadcast) => broadcast != 0 ? Data : Control;

    /// <summary>
    /// Resets the counters in place. New ones could share a cache line with a frame that other threads read at every
    /// reception.
    /// </summary>
    public void Clear()
    {
        Data.Clear();
        Control.Clear();
    }
}
