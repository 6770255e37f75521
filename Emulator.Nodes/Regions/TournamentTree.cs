using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Emulator.Nodes.Api;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Nodes.Regions;

/// <summary>
/// A time for each sensor, in a tournament tree of their minima. The time at which a battery runs out moves with every
/// frame, and unlike a heap this tree leaves no stale entries behind when a time is changed. A node has eight children,
/// which two vectors compare at once.
/// </summary>
internal sealed class TournamentTree
{
    private const int Fanout = 8;

    // Level 0 has an entry for each slot. Entry i of each further level is the minimum of eight in the one before.
    private readonly long[][] _levels;

    public TournamentTree(int slots)
    {
        var levels = new List<long[]>();
        int entries = Math.Max(slots, 1);
        do
        {
            entries = (entries + Fanout - 1) / Fanout;
            levels.Add(new long[entries * Fanout]);
            Array.Fill(levels[^1], long.MaxValue);
        } while (entries > 1);
        _levels = [.. levels];
    }

    public SimTime Next { get; private set; } = SimTime.Never;

    public SimTime this[int slot] => new(_levels[0][slot]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int slot, SimTime due)
    {
        if (_levels[0][slot] != due.Microseconds)
            Update(slot, due.Microseconds);
    }

    /// <summary>
    /// The minimum of a time plus its sensor's hops, or <paramref name="best"/> if that is earlier. It is a branch and
    /// bound search, so it visits few times after that minimum.
    /// </summary>
    public long EarliestEffect(ReadOnlySpan<byte> hopsOfSlot, long hop, long best) =>
        Search(hopsOfSlot, hop, best, _levels.Length - 1, group: 0);

    public void WakeBefore(SimTime end, Inboxes inboxes)
    {
        if (Next < end)
            WakeBefore(end.Microseconds, inboxes, _levels.Length - 1, group: 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> Replace(
        Vector256<long> times,
        Vector256<long> lanes,
        Vector256<long> lane,
        long time
    ) => Vector256.ConditionalSelect(Vector256.Equals(lanes, lane), Vector256.Create(time), times);

    /// <summary>A bit for each of a group's eight entries that is before that time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Before(long[] level, int group, long time) =>
        Vector256.LessThan(Vector256.Create(level, group), Vector256.Create(time)).ExtractMostSignificantBits()
        | (
            Vector256.LessThan(Vector256.Create(level, group + 4), Vector256.Create(time)).ExtractMostSignificantBits()
            << 4
        );

    private void Update(int index, long time)
    {
        foreach (long[] level in _levels)
        {
            long before = level[index];
            if (before == time)
                return;

            // The minimum is read before the store, because a vector load would stall on it.
            int group = index & -Fanout;
            Vector256<long> lane = Vector256.Create((long)(index - group));
            Vector256<long> low = Replace(Vector256.Create(level, group), Vector256.Create(0L, 1, 2, 3), lane, time);
            Vector256<long> high = Replace(
                Vector256.Create(level, group + 4),
                Vector256.Create(4L, 5, 6, 7),
                lane,
                time
            );
            level[index] = time;
            Vector256<long> four = Vector256.Min(low, high);
            Vector128<long> two = Vector128.Min(four.GetLower(), four.GetUpper());
            time = Vector128.Min(two, Vector128.Shuffle(two, Vector128.Create(1L, 0))).ToScalar();
            index /= Fanout;
        }

        Next = new SimTime(time);
    }

    private void WakeBefore(long end, Inboxes inboxes, int depth, int group)
    {
        for (uint bits = Before(_levels[depth], group, end); bits != 0; bits &= bits - 1)
        {
            int index = group + BitOperations.TrailingZeroCount(bits);
            if (depth == 0)
                inboxes.Wake(index);
            else
                WakeBefore(end, inboxes, depth - 1, index * Fanout);
        }
    }

    private long Search(ReadOnlySpan<byte> hopsOfSlot, long hop, long best, int depth, int group)
    {
        long[] level = _levels[depth];
        for (uint bits = Before(level, group, best); bits != 0; bits &= bits - 1)
        {
            int index = group + BitOperations.TrailingZeroCount(bits);
            if (level[index] >= best)
                continue;
            best =
                depth == 0
                    ? Math.Min(best, level[index] + (hop * hopsOfSlot[index]))
                    : Search(hopsOfSlot, hop, best, depth - 1, index * Fanout);
        }

        return best;
    }
}
