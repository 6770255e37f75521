using Emulator.Nodes.Messages;

namespace Emulator.Nodes.Regions;

/// <summary>
/// The barrier at the end of a window: it waits for every region's batch. All regions see the same next event times and
/// halt flags, so they agree on the next window without a leader.
/// </summary>
internal sealed class WindowBarrier(int regions)
{
    // A peer cannot pass a window without this region's batch, so it is at most one ahead.
    private List<WindowBatch> _current = [];
    private List<WindowBatch> _next = [];

    /// <summary>The window that this region is in.</summary>
    public long Window { get; private set; }

    /// <summary>If this batch completes the window, returns all its batches and moves on to the next.</summary>
    public List<WindowBatch>? Add(WindowBatch batch)
    {
        if (batch.Window != Window && batch.Window != Window + 1)
            throw new InvalidOperationException($"A batch of window {batch.Window} arrived in window {Window}.");
        (batch.Window == Window ? _current : _next).Add(batch);
        if (_current.Count < regions)
            return null;
        List<WindowBatch> passed = _current;
        _current = _next;
        _next = new(regions);
        Window++;
        return passed;
    }
}
