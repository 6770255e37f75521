using System.Numerics;
using System.Runtime.CompilerServices;

namespace Emulator.Nodes.Radio.Medium;

/// <summary>
/// The copies that reach each sensor of a region in one window, grouped by a counting sort. A copy is one integer in a
/// buffer that every window reuses, so a reception allocates nothing.
/// </summary>
/// <param name="slots">The number of sensors.</param>
/// <param name="keepsLinks">Whether to keep what <see cref="LinkOf"/> needs.</param>
internal sealed class Inboxes(int slots, bool keepsLinks)
{
    private readonly int[] _counts = new int[slots];
    private readonly int[] _ends = new int[slots];

    // It has one extra element, because CountCopies writes a slot here before it knows whether to keep it.
    private readonly int[] _active = new int[slots + 1];
    private readonly ulong[] _activeBitmap = new ulong[(slots / 64) + 1];
    private readonly List<int> _border = [];
    private TransmissionBuffer _buffer = new();
    private int _activeCount;
    private int[] _copies = [];
    private LinkState[] _links = [];

    /// <summary>The slots that have something to do.</summary>
    public ReadOnlySpan<int> Active => _active.AsSpan(0, _activeCount);

    /// <summary>What the copies refer to. It may also hold transmissions that arrive in a later window.</summary>
    public ReadOnlySpan<Transmission> Transmissions => _buffer.Transmissions;

    /// <summary>A slot's copies, as indices into <see cref="Transmissions"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> CopiesFor(int slot)
    {
        int count = _counts[slot] >> 1;
        return _copies.AsSpan(_ends[slot] - count, count);
    }

    /// <summary>The link over which a slot's n-th copy comes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LinkState LinkOf(int slot, int copy) => _links[_ends[slot] - (_counts[slot] >> 1) + copy];

    /// <summary>
    /// Makes a slot active even if it receives nothing. The lowest bit of its count marks this, and the other bits
    /// count copies.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Wake(int slot)
    {
        if (_counts[slot] == 0)
            _active[_activeCount++] = slot;
        _counts[slot] |= 1;
    }

    public bool IsWoken(int slot) => (_counts[slot] & 1) != 0;

    /// <summary>Gives a copy of each transmission to each of its listeners.</summary>
    public void Fill(Arrivals arrivals)
    {
        _buffer = arrivals.Buffer;
        foreach (int index in arrivals.Order)
            CountCopies(_buffer.ListenersOf(index));
        AllocateRanges();
        foreach (int index in arrivals.Order)
            PlaceCopies(index);
    }

    /// <summary>Gives out only these copies, which are in order of arrival.</summary>
    public void Fill(TransmissionBuffer buffer, ReadOnlySpan<InboxCopy> copies)
    {
        _buffer = buffer;
        foreach (InboxCopy copy in copies)
            CountCopies([copy.Slot]);
        AllocateRanges();
        foreach ((int slot, int index, LinkState link) in copies)
        {
            _links[_ends[slot]] = link;
            _copies[_ends[slot]++] = index;
        }
    }

    /// <summary>
    /// Puts the active slots whose frames cross a border first, keeps both parts in order, and counts them.
    /// </summary>
    public int MoveBorderToFront(ReadOnlySpan<Crossing> crossings)
    {
        _border.Clear();
        int end = _activeCount;
        for (int i = _activeCount - 1; i >= 0; i--)
        {
            if (crossings[_active[i]] == Crossing.None)
                _active[--end] = _active[i];
            else
                _border.Add(_active[i]);
        }

        _border.Reverse();
        _border.CopyTo(_active);
        return end;
    }

    public void Clear()
    {
        foreach (int slot in Active)
            _counts[slot] = 0;
        _activeCount = 0;
    }

    /// <summary>
    /// The sort's first pass. It is branchless, because whether a listener is new cannot be predicted.
    /// </summary>
    private void CountCopies(ReadOnlySpan<int> listeners)
    {
        int[] counts = _counts;
        int[] active = _active;
        int activeCount = _activeCount;
        foreach (int slot in listeners)
        {
            int count = counts[slot];
            counts[slot] = count + 2;
            active[activeCount] = slot;
            activeCount += count == 0 ? 1 : 0;
        }

        _activeCount = activeCount;
    }

    /// <summary>The sort's prefix sum, which gives each active slot its range of the buffer.</summary>
    private void AllocateRanges()
    {
        if (_activeCount > _activeBitmap.Length / 4)
            SortActive();
        int total = 0;
        foreach (int slot in Active)
        {
            _ends[slot] = total;
            total = checked(total + (_counts[slot] >> 1));
        }

        if (_copies.Length < total)
            _copies = new int[Math.Min(Array.MaxLength, 3L * total / 2)];
        if (keepsLinks && _links.Length < total)
            _links = new LinkState[_copies.Length];
    }

    /// <summary>The sort's second pass.</summary>
    private void PlaceCopies(int index)
    {
        ReadOnlySpan<int> listeners = _buffer.ListenersOf(index);
        if (keepsLinks)
            PlaceLinks(listeners, _buffer.LinksOf(index));
        int[] copies = _copies;
        int[] ends = _ends;
        foreach (int slot in listeners)
            copies[ends[slot]++] = index;
    }

    private void PlaceLinks(ReadOnlySpan<int> listeners, LinkRow links)
    {
        for (int i = 0; i < listeners.Length; i++)
            _links[_ends[listeners[i]]] = links[i];
    }

    /// <summary>
    /// Sorts the active slots through a bitmap. Slot order follows both geography and memory, so it has the best cache
    /// locality.
    /// </summary>
    private void SortActive()
    {
        ulong[] bitmap = _activeBitmap;
        int[] active = _active;
        int count = 0;
        foreach (int slot in Active)
            bitmap[slot >> 6] |= 1UL << slot;
        for (int word = 0; word < bitmap.Length; bitmap[word++] = 0)
        {
            for (ulong bits = bitmap[word]; bits != 0; bits &= bits - 1)
                active[count++] = (word << 6) + BitOperations.TrailingZeroCount(bits);
        }
    }
}
