using System.Numerics;
using System.Runtime.InteropServices;

namespace Emulator.Nodes.Radio.Medium;

/// <summary>
/// What each sensor of a region hears in one window. A copy is one integer in a buffer that is used again for every
/// window, so a reception allocates nothing. Copies are counted first and filed second, as in a counting sort.
/// </summary>
/// <param name="slots">How many sensors there are.</param>
/// <param name="keepsPrrs">Whether anyone will ask for <see cref="PrrOf"/>.</param>
internal sealed class Inboxes(int slots, bool keepsPrrs)
{
    private readonly int[] _counts = new int[slots];
    private readonly int[] _ends = new int[slots];

    // One spare, because Expect writes a slot here before it knows whether to keep it.
    private readonly int[] _active = new int[slots + 1];
    private readonly List<Transmission> _transmissions = [];
    private readonly ulong[] _activeBitmap = new ulong[(slots / 64) + 1];
    private int _activeCount;
    private int[] _copies = [];
    private int[] _prrs = [];

    /// <summary>The slots that have something to do.</summary>
    public ReadOnlySpan<int> Active => _active.AsSpan(0, _activeCount);

    public ReadOnlySpan<Transmission> Transmissions => CollectionsMarshal.AsSpan(_transmissions);

    /// <summary>A slot's copies, as places in <see cref="Transmissions"/>.</summary>
    public ReadOnlySpan<int> CopiesFor(int slot)
    {
        int count = _counts[slot] >> 1;
        return _copies.AsSpan(_ends[slot] - count, count);
    }

    /// <summary>The chance that the link of a slot's n-th copy delivers it.</summary>
    public double PrrOf(int slot, int copy) =>
        (double)_prrs[_ends[slot] - (_counts[slot] >> 1) + copy] / RegionLinks.PrrScale;

    /// <summary>
    /// Gives a slot a turn even if it hears nothing. A count's lowest bit is for this, and the rest for copies.
    /// </summary>
    public void Wake(int slot)
    {
        if (_counts[slot] == 0)
            _active[_activeCount++] = slot;
        _counts[slot] |= 1;
    }

    /// <summary>The first pass. It has no branch, because whether a listener is new cannot be predicted.</summary>
    public void CountCopies(ReadOnlySpan<int> listeners)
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

    /// <summary>Between the passes: gives each active slot its stretch of the buffer.</summary>
    public void AllocateRanges()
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
        if (keepsPrrs && _prrs.Length < total)
            _prrs = new int[_copies.Length];
    }

    /// <summary>The second pass.</summary>
    public void Add(in Transmission transmission, RegionLinks links, int row)
    {
        ReadOnlySpan<int> listeners = links.Listeners[row];
        if (keepsPrrs)
        {
            ReadOnlySpan<int> prrs = links.PrrsOf(row);
            for (int i = 0; i < listeners.Length; i++)
                _prrs[_ends[listeners[i]]] = prrs.IsEmpty ? RegionLinks.PrrScale : prrs[i];
        }

        int[] copies = _copies;
        int[] ends = _ends;
        int index = _transmissions.Count;
        _transmissions.Add(transmission);
        foreach (int slot in listeners)
            copies[ends[slot]++] = index;
    }

    public void Clear()
    {
        foreach (int slot in Active)
            _counts[slot] = 0;
        _activeCount = 0;
        _transmissions.Clear();
    }

    /// <summary>
    /// Slots follow geography and memory, so turns in their order find most of what they need in the cache.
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
