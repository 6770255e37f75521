using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    private const int PhyBytes = 256;

    private readonly PhyLayer?[] _phys = new PhyLayer?[slots];
    private readonly List<InboxCopy> _others = [];

    /// <summary>Called at the end of a sensor's step, with null unless it is running with its radio on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int slot, PhyLayer? phy)
    {
        if (_phys[slot] != phy)
            _phys[slot] = phy;
    }

    /// <summary>Returns the copies for the sensors that need a step of their own.</summary>
    public ReadOnlySpan<InboxCopy> Receive(Arrivals arrivals, RegionState region)
    {
        _others.Clear();
        for (int i = -1; i < arrivals.Order.Length; i++)
        {
            if (i + 1 < arrivals.Order.Length)
                PrefetchPhys(arrivals.Buffer.ListenersOf(arrivals.Order[i + 1]));
            if (i >= 0)
                Receive(arrivals.Buffer, arrivals.Order[i], region);
        }

        return CollectionsMarshal.AsSpan(_others);
    }

    private void PrefetchPhys(ReadOnlySpan<int> listeners)
    {
        foreach (int slot in listeners)
            Prefetch.From(_phys[slot], PhyBytes);
    }

    private void Receive(TransmissionBuffer buffer, int index, RegionState region)
    {
        ChannelConditions conditions = region.Conditions;
        ref readonly Transmission signal = ref buffer.Transmissions[index];
        ReadOnlySpan<int> listeners = buffer.ListenersOf(index);
        LinkRow links = buffer.LinksOf(index);
        for (int i = 0; i < listeners.Length; i++)
        {
            int slot = listeners[i];
            if (region.Inboxes.IsWoken(slot) || _phys[slot] is not { } phy)
            {
                _others.Add(new InboxCopy(slot, index, links[i]));
                continue;
            }

            SimTime dueBefore = phy.NextDue;
            phy.BeginReception(signal, links[i], conditions, isListening: true);
            if (phy.NextDue != dueBefore)
                region.Wakeups.SetPhyDue(slot, phy.NextDue);
        }
    }
}
