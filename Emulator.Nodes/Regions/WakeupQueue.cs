using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Regions;

/// <summary>The time of each sensor's next event.</summary>
internal sealed class WakeupQueue(int slots)
{
    private readonly TournamentTree _tree = new(slots);
    private readonly TimingWheel _wheel = new(slots);

    /// <summary>No event is earlier. One that has been cancelled may have been at this time.</summary>
    public SimTime Next => SimTime.Min(_tree.Next, _wheel.Next);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int slot, SimTime due) => _tree.Set(slot, due);

    /// <summary>
    /// Sets the PHY's next event apart from the others, because it is near and changes at every frame. If it is far
    /// off, it holds only until the next <see cref="Set"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetPhyDue(int slot, SimTime due)
    {
        if (!_wheel.TrySet(slot, due) && due != SimTime.Never)
            _tree.Set(slot, SimTime.Min(_tree[slot], due));
    }

    /// <summary>
    /// The minimum over all sensors of the next event, plus a delay and the sensor's hops, or <paramref name="best"/>
    /// if that is earlier.
    /// </summary>
    public SimTime EarliestEffect(ReadOnlySpan<byte> hopsOfSlot, SimTime hop, SimTime delay, SimTime best)
    {
        long limit = (best - delay).Microseconds;
        long found = _wheel.EarliestEffect(hopsOfSlot, hop.Microseconds, limit);
        found = _tree.EarliestEffect(hopsOfSlot, hop.Microseconds, found);
        return found == limit ? best : new SimTime(found) + delay;
    }

    /// <summary>Wakes every sensor that has an event in a window. Each updates its own time in its step.</summary>
    public void Wake(SimTime start, SimTime end, Inboxes inboxes)
    {
        _wheel.Wake(start, end, inboxes);
        _tree.WakeBefore(end, inboxes);
    }
}
