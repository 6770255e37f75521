using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Emulator.Nodes.Radio.Medium;

/// <summary>
/// Sorts a window's transmissions into <see cref="ArrivalOrder"/> with an LSD radix sort, because comparisons took a
/// tenth of a flood's time. Each sender's frames are added in the order of its counter, so a stable sort by sender and
/// then by time is enough.
/// </summary>
internal sealed class ArrivalSorter
{
    private const int BitsPerDigit = 8;
    private const int MaxComparisonSortLength = 24;

    private readonly List<Entry> _entries = [];
    private Entry[] _buffer = [];
    private int[] _indices = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Transmission transmission, int index) =>
        _entries.Add(new Entry(transmission.Arrival.Microseconds, transmission.Sender.Index, index));

    /// <summary>The indices that were added, sorted. The span is valid until the next call.</summary>
    public ReadOnlySpan<int> TakeSorted()
    {
        Span<Entry> entries = CollectionsMarshal.AsSpan(_entries);
        if (_buffer.Length < entries.Length)
        {
            _buffer = new Entry[2 * entries.Length];
            _indices = new int[2 * entries.Length];
        }
        if (entries.Length <= MaxComparisonSortLength)
            entries.Sort();
        else
            entries = RadixSort(entries, _buffer.AsSpan(0, entries.Length));
        for (int i = 0; i < entries.Length; i++)
            _indices[i] = entries[i].Index;
        _entries.Clear();
        return _indices.AsSpan(0, entries.Length);
    }

    private static Span<Entry> RadixSort(Span<Entry> entries, Span<Entry> buffer)
    {
        long times = 0;
        int senders = 0;
        foreach (Entry entry in entries)
        {
            times = times | (entry.Time ^ entries[0].Time);
            senders = senders | (entry.Sender ^ entries[0].Sender);
        }
        Span<int> starts = stackalloc int[1 << BitsPerDigit];
        var differences = new Entry(times, senders, 0);
        for (int digit = 0; digit < Entry.Digits; digit++)
        {
            if (differences[digit] == 0)
                continue;
            starts.Clear();
            foreach (ref Entry entry in entries)
                starts[entry[digit]]++;
            for (int value = 0, total = 0; value < starts.Length; value++)
            {
                int count = starts[value];
                starts[value] = total;
                total += count;
            }

            foreach (ref Entry entry in entries)
                buffer[starts[entry[digit]]++] = entry;
            Span<Entry> sorted = buffer;
            buffer = entries;
            entries = sorted;
        }

        return entries;
    }

    private readonly record struct Entry(long Time, int Sender, int Index) : IComparable<Entry>
    {
        public const int Digits = sizeof(int) + sizeof(long);

        /// <summary>
        /// The key's digits from the least significant: first those of the sender, then those of the time.
        /// </summary>
        public byte this[int digit] =>
            digit < sizeof(int)
                ? (byte)(Sender >> (BitsPerDigit * digit))
                : (byte)(Time >> (BitsPerDigit * (digit - sizeof(int))));

        public int CompareTo(Entry other) =>
            Time != other.Time ? Time.CompareTo(other.Time)
            : Sender != other.Sender ? Sender - other.Sender
            : Index - other.Index;
    }
}
