using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Determinism;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Radio.Phy;

/// <param name="copy">The frame. Its arrival is the time at which it goes to the protocol.</param>
/// <param name="level">Its received level under the SINR model, in hundredths of a dBm.</param>
internal struct Reception(Transmission copy, int level)
{
    // These are fields, so that they are read and written in place.
    public Transmission Copy = copy;
    public int Level = level;
}

/// <summary>
/// The copies that a PHY has accepted and not yet handed to the protocol, in <see cref="ArrivalOrder"/>. There is
/// seldom more than one, so the first lies in the PHY itself, which saves a cache miss. The others come nearly in
/// order, and are kept by insertion sort.
/// </summary>
internal struct ReceiveQueue()
{
    private Reception _first;

    // The others are the items from _head on.
    private List<Reception>? _others;
    private int _head;

    public SimTime NextDue { get; private set; } = SimTime.Never;

    public readonly IEnumerable<Reception> Items =>
        NextDue == SimTime.Never ? [] : [_first, .. _others?.Skip(_head) ?? []];

    public void Add(in Transmission signal, int level, SimTime due)
    {
        ulong fingerprint =
            due == signal.Arrival ? signal.Fingerprint : Hashing.Combine(signal.Fingerprint, (ulong)due.Microseconds);
        if (NextDue == SimTime.Never)
        {
            signal.CopyTo(out _first.Copy, due, fingerprint);
            _first.Level = level;
        }
        else
        {
            Insert(new Reception(signal with { Arrival = due, Fingerprint = fingerprint }, level));
        }

        NextDue = _first.Copy.Arrival;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TakeNext(out Reception copy)
    {
        copy = _first;
        if (_others is null || _head == _others.Count)
            NextDue = SimTime.Never;
        else
            PromoteSecond(_others);
    }

    /// <summary>Removes every copy of one transmission, and returns one of them.</summary>
    public Transmission Remove(SensorId sender, long counter)
    {
        Transmission removed = default;
        for (int i = (_others?.Count ?? 0) - 1; i >= _head; i--)
        {
            if (_others![i].Copy.Sender != sender || _others[i].Copy.Counter != counter)
                continue;
            removed = _others[i].Copy;
            _others.RemoveAt(i);
        }

        bool isFirst = NextDue != SimTime.Never && _first.Copy.Sender == sender && _first.Copy.Counter == counter;
        if (!isFirst)
            return removed;
        TakeNext(out Reception first);
        return first.Copy;
    }

    public void Clear() => this = new ReceiveQueue();

    private void Insert(in Reception copy)
    {
        if (copy.Copy.Order.CompareTo(_first.Copy.Order) < 0)
        {
            (_others ??= []).Insert(_head, _first);
            _first = copy;
            return;
        }

        (_others ??= []).Add(copy);
        Span<Reception> items = CollectionsMarshal.AsSpan(_others);
        for (int i = items.Length - 1; i > _head && items[i].Copy.Order.CompareTo(items[i - 1].Copy.Order) < 0; i--)
            (items[i], items[i - 1]) = (items[i - 1], items[i]);
    }

    private void PromoteSecond(List<Reception> others)
    {
        _first = others[_head++];
        NextDue = _first.Copy.Arrival;
        if (2 * _head >= others.Count)
        {
            others.RemoveRange(0, _head);
            _head = 0;
        }
    }
}
