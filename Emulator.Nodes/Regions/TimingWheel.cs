using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Regions;

/// <summary>
/// Varghese and Lauck's timing wheel, with one time for each sensor in the next 8 ms, which is longer than any frame.
/// Deletion is lazy: an entry counts only while it equals its sensor's time.
/// </summary>
internal sealed class TimingWheel(int slots)
{
    private const int Buckets = 64;
    private const int BucketBits = 7;

    private readonly List<(long Due, int Slot)>[] _buckets =
    [
        .. Enumerable.Range(0, Buckets).Select(_ => new List<(long, int)>()),
    ];
    private readonly long[] _earliestIn = [.. Enumerable.Repeat(long.MaxValue, Buckets)];
    private readonly long[] _dueOf = [.. Enumerable.Repeat(long.MaxValue, slots)];

    // A bit for each bucket that has entries.
    private ulong _occupied;

    // The present window's start, in bucket widths since time 0.
    private long _cursor;

    /// <summary>The earliest entry, deleted or not.</summary>
    public SimTime Next { get; private set; } = SimTime.Never;

    /// <summary>Replaces a sensor's time. If that is too far off, it has none, and this returns false.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TrySet(int slot, SimTime time)
    {
        long due = time.Microseconds;
        if ((due >> BucketBits) - _cursor >= Buckets)
        {
            _dueOf[slot] = long.MaxValue;
            return false;
        }

        if (_dueOf[slot] == due)
            return true;
        _dueOf[slot] = due;
        int bucket = (int)(due >> BucketBits) & (Buckets - 1);
        _buckets[bucket].Add((due, slot));
        _earliestIn[bucket] = Math.Min(_earliestIn[bucket], due);
        _occupied |= 1UL << bucket;
        Next = SimTime.Min(Next, time);
        return true;
    }

    /// <summary>Turns the wheel to a window, and wakes the sensors whose time is in it.</summary>
    public void Wake(SimTime start, SimTime end, Inboxes inboxes)
    {
        _cursor = start.Microseconds >> BucketBits;
        while (Next < end)
        {
            WakeIn(First(_occupied), end.Microseconds, inboxes);
            Next = _occupied == 0 ? SimTime.Never : new SimTime(_earliestIn[First(_occupied)]);
        }
    }

    /// <summary>The minimum of a time plus its sensor's hops, or <paramref name="best"/> if that is earlier.</summary>
    public long EarliestEffect(ReadOnlySpan<byte> hopsOfSlot, long hop, long best)
    {
        for (ulong left = _occupied; left != 0 && _earliestIn[First(left)] < best; left &= ~(1UL << First(left)))
        {
            foreach ((long due, int slot) in CollectionsMarshal.AsSpan(_buckets[First(left)]))
            {
                long effect = due + (hop * hopsOfSlot[slot]);
                if (effect < best && _dueOf[slot] == due)
                    best = effect;
            }
        }

        return best;
    }

    /// <summary>Of some buckets, the one that comes first from the cursor on.</summary>
    private int First(ulong buckets) =>
        (BitOperations.TrailingZeroCount(BitOperations.RotateRight(buckets, (int)_cursor)) + (int)_cursor)
        & (Buckets - 1);

    private void WakeIn(int bucket, long end, Inboxes inboxes)
    {
        Span<(long Due, int Slot)> entries = CollectionsMarshal.AsSpan(_buckets[bucket]);
        int kept = 0;
        long earliest = long.MaxValue;
        foreach ((long due, int slot) in entries)
        {
            if (_dueOf[slot] != due)
                continue;
            if (due < end)
            {
                _dueOf[slot] = long.MaxValue;
                inboxes.Wake(slot);
                continue;
            }

            entries[kept++] = (due, slot);
            earliest = Math.Min(earliest, due);
        }

        CollectionsMarshal.SetCount(_buckets[bucket], kept);
        _earliestIn[bucket] = earliest;
        if (kept == 0)
            _occupied &= ~(1UL << bucket);
    }
}
