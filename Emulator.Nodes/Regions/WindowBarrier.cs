using Emulator.Nodes.Messages;

namespace Emulator.Nodes.Regions;

/// <summary>
/// Holds a region at the end of a window until every region's batch for it is in. All regions see the same batches'
/// times and halts, so they agree on the next window with no leader.
/// </summary>
internal sealed class WindowBarrier(int regions)
{
    // A peer cannot pass a window without this region's batch, so it is at most one ahead.
    private List<WindowBatch> _current = [];
    private List<WindowBatch> _next = [];

    /// <summary>The window that this region is in.</summary>
    public long Window { get; private set; }

    /// <summary>Returns all of a window's batches, and moves on, if this one completes it.</summary>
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
