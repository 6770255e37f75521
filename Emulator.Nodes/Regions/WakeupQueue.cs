using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Regions;

/// <summary>
/// When each sensor of a region next needs a turn. A battery's end moves with every frame, so this is a tournament
/// tree, in which moving an alarm leaves nothing behind, and not a queue.
/// </summary>
internal sealed class WakeupQueue
{
    private readonly int _leaves;

    // Node i holds the earlier of nodes 2i and 2i + 1, and the slots are the last half.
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

    /// <summary>The alarms stay set, because each sensor moves its own in its turn.</summary>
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
