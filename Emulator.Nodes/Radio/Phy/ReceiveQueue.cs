using System.Runtime.InteropServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Radio.Phy;

/// <param name="Copy">The frame. Its arrival is the time at which it goes to the protocol.</param>
/// <param name="Level">Its received level under the SINR model, in hundredths of a dBm.</param>
internal readonly record struct Reception(Transmission Copy, int Level);

/// <summary>
/// The copies that a PHY has accepted and not yet handed to the protocol, in <see cref="ArrivalOrder"/>. It uses
/// insertion sort, because copies come nearly in order.
/// </summary>
internal struct ReceiveQueue()
{
    // The queue is the items from _head on.
    private readonly List<Reception> _items = [];
    private int _head;

    public SimTime NextDue { get; private set; } = SimTime.Never;

    public readonly ReadOnlySpan<Reception> Items => CollectionsMarshal.AsSpan(_items)[_head..];

    public void Add(in Transmission signal, int level, SimTime due)
    {
        ulong fingerprint =
            due == signal.Arrival ? signal.Fingerprint : Hashing.Combine(signal.Fingerprint, (ulong)due.Microseconds);
        _items.Add(new Reception(signal with { Arrival = due, Fingerprint = fingerprint }, level));
        Span<Reception> items = CollectionsMarshal.AsSpan(_items);
        for (int i = items.Length - 1; i > _head && items[i].Copy.Order.CompareTo(items[i - 1].Copy.Order) < 0; i--)
            (items[i], items[i - 1]) = (items[i - 1], items[i]);
        NextDue = SimTime.Min(NextDue, due);
    }

    public Reception TakeNext()
    {
        Reception copy = _items[_head++];
        if (2 * _head >= _items.Count)
        {
            _items.RemoveRange(0, _head);
            _head = 0;
        }

        UpdateNextDue();
        return copy;
    }

    /// <summary>Removes every copy of one transmission, and returns one of them.</summary>
    public Transmission Remove(SensorId sender, long counter)
    {
        Transmission removed = default;
        for (int i = _items.Count - 1; i >= _head; i--)
        {
            if (_items[i].Copy.Sender != sender || _items[i].Copy.Counter != counter)
                continue;
            removed = _items[i].Copy;
            _items.RemoveAt(i);
        }

        UpdateNextDue();
        return removed;
    }

    public void Clear()
    {
        _items.Clear();
        _head = 0;
        NextDue = SimTime.Never;
    }

    private void UpdateNextDue() => NextDue = _head < _items.Count ? _items[_head].Copy.Arrival : SimTime.Never;
}
