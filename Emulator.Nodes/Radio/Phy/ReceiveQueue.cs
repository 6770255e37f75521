using System.Runtime.InteropServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>
/// The copies that a PHY has accepted and not yet handed to the protocol, in <see cref="ArrivalOrder"/>. It uses
/// insertion sort, because copies come nearly in order.
/// </summary>
internal struct ReceiveQueue()
{
    // The queue is the items from _head on. Each item's Arrival is the time at which it is due.
    private readonly List<Transmission> _items = [];
    private int _head;

    public SimTime NextDue { get; private set; } = SimTime.Never;

    public void Add(in Transmission signal, SimTime due)
    {
        _items.Add(signal);
        Span<Transmission> items = CollectionsMarshal.AsSpan(_items);
        if (due != signal.Arrival)
        {
            ulong fingerprint = Hashing.Combine(signal.Fingerprint, (ulong)due.Microseconds);
            items[^1] = signal with { Arrival = due, Fingerprint = fingerprint };
        }

        for (int i = items.Length - 1; i > _head && items[i].Order.CompareTo(items[i - 1].Order) < 0; i--)
            (items[i], items[i - 1]) = (items[i - 1], items[i]);
        NextDue = SimTime.Min(NextDue, due);
    }

    public Transmission TakeNext()
    {
        Transmission copy = _items[_head++];
        if (2 * _head >= _items.Count)
        {
            _items.RemoveRange(0, _head);
            _head = 0;
        }

        UpdateNextDue();
        return copy;
    }

    /// <summary>Removes every copy of one transmission.</summary>
    public void Remove(SensorId sender, long counter)
    {
        for (int i = _items.Count - 1; i >= _head; i--)
        {
            if (_items[i].Sender == sender && _items[i].Counter == counter)
                _items.RemoveAt(i);
        }

        UpdateNextDue();
    }

    public void Clear()
    {
        _items.Clear();
        _head = 0;
        NextDue = SimTime.Never;
    }

    private void UpdateNextDue() => NextDue = _head < _items.Count ? _items[_head].Arrival : SimTime.Never;
}
