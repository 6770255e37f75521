using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Regions;

/// <summary>
/// The time of each sensor's next event, in a tournament tree. The time at which a battery runs out moves with every
/// frame, and unlike a heap this tree leaves no stale entries behind when a time is changed.
/// </summary>
internal sealed class WakeupQueue
{
    private readonly int _leaves;

    // Node i holds the minimum of nodes 2i and 2i + 1. The leaves are the second half, one for each slot.
    private readonly SimTime[] _tree;

    public WakeupQueue(int slots)
    {
        _leaves = Math.Max(slots, 1);
        _tree = new SimTime[2 * _leaves];
        Array.Fill(_tree, SimTime.Never);
    }

    public SimTime Next => _tree[1];

    public void Set(int slot, SimTime due)
    {
        for (int node = _leaves + slot; node > 0 && _tree[node] != due; node /= 2)
        {
            _tree[node] = due;
            due = SimTime.Min(due, _tree[node ^ 1]);
        }
    }

    /// <summary>
    /// The minimum over all sensors of the next event, plus a delay and the sensor's hops, or <paramref name="best"/>
    /// if that is earlier. It is a branch and bound search, so it visits only the events before that minimum.
    /// </summary>
    public SimTime EarliestEffect(ReadOnlySpan<byte> hopsOfSlot, SimTime hop, SimTime delay, SimTime best, int node = 1)
    {
        if (_tree[node] >= best - delay)
            return best;
        if (node >= _leaves)
            return SimTime.Min(best, _tree[node] + delay + (hop * hopsOfSlot[node - _leaves]));
        int earlier = _tree[2 * node] == _tree[node] ? 2 * node : (2 * node) + 1;
        best = EarliestEffect(hopsOfSlot, hop, delay, best, earlier);
        return EarliestEffect(hopsOfSlot, hop, delay, best, earlier ^ 1);
    }

    /// <summary>
    /// Wakes every sensor that has an event before <paramref name="end"/>. Each updates its own time in its step.
    /// </summary>
    public void WakeBefore(SimTime end, Inboxes inboxes, int node = 1)
    {
        if (_tree[node] >= end)
            return;
        if (node >= _leaves)
        {
            inboxes.Wake(node - _leaves);
            return;
        }

        WakeBefore(end, inboxes, 2 * node);
        WakeBefore(end, inboxes, (2 * node) + 1);
    }
}
