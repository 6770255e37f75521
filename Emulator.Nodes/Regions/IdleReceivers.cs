using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Collections;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Regions;

/// <summary>
/// Gives the first bits of frames straight to the PHYs of sensors that have nothing else to do in a window. A frame
/// outlasts a window, so no protocol can react to one yet, and under CSMA this saves half of all actors' steps.
/// </summary>
internal sealed class IdleReceivers(int slots)
{
    private const int PrefetchDistance = 8;
    private const int PhyBytes = 256;

    private readonly (PhyLayer? Phy, SimTime OtherDue)[] _receivers = new (PhyLayer?, SimTime)[slots];

    /// <summary>Called at the end of a sensor's step.</summary>
    /// <param name="slot">The sensor.</param>
    /// <param name="phy">Null unless the sensor is running with its radio on.</param>
    /// <param name="otherDue">The time of its next event outside the PHY.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int slot, PhyLayer? phy, SimTime otherDue)
    {
        ref var receiver = ref _receivers[slot];
        receiver.OtherDue = otherDue;
        if (receiver.Phy != phy)
            receiver.Phy = phy;
    }

    /// <summary>Leaves active only the sensors that need a step of their own.</summary>
    public void Receive(Inboxes inboxes, WakeupQueue wakeups, in ChannelConditions conditions)
    {
        ReadOnlySpan<int> active = inboxes.Active;
        for (int i = -PrefetchDistance; i < active.Length; i++)
        {
            if (i + PrefetchDistance < active.Length)
                Prefetch.From(_receivers[active[i + PrefetchDistance]].Phy, PhyBytes);
            if (i >= 0 && TryReceive(active[i], inboxes, wakeups, conditions))
                inboxes.Discard(active[i]);
        }

        inboxes.RemoveDiscarded();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryReceive(int slot, Inboxes inboxes, WakeupQueue wakeups, in ChannelConditions conditions)
    {
        if (inboxes.IsWoken(slot) || _receivers[slot] is not ({ } phy, var otherDue))
            return false;
        SimTime dueBefore = phy.NextDue;
        ReadOnlySpan<Transmission> transmissions = inboxes.Transmissions;
        ReadOnlySpan<int> copies = inboxes.CopiesFor(slot);
        for (int i = 0; i < copies.Length; i++)
            phy.BeginReception(transmissions[copies[i]], inboxes.LinkOf(slot, i), conditions, isListening: true);
        if (phy.NextDue != dueBefore)
            wakeups.Set(slot, phy.NextDue, otherDue);
        return true;
    }
}
