using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// The neighbours that a sensor has heard in one election. Those that take part are also kept in the order of EMCDS's
/// step 2: by layer, then by key from the highest, then by index. A "position" is an index into that order.
/// </summary>
internal sealed class NeighbourTable
{
    private Neighbour[] _byAddress = new Neighbour[16];
    private int _heardCount;

    // For each position, the index into _byAddress.
    private int[] _order = [];
    private bool _isOrderStale = true;

    /// <summary>How many neighbours take part. Their positions run from 0, earliest first.</summary>
    public int Count => _order.Length;

    /// <summary>How many of them are earlier than this sensor.</summary>
    public int EarlierCount { get; private set; }

    /// <summary>How many of them are in this sensor's layer or one nearer the source.</summary>
    public int NoDeeperCount { get; private set; }

    /// <summary>The first position that is not the source's. The source needs no parent.</summary>
    public int FirstAfterSource => Count > 0 && this[0].Layer == 0 ? 1 : 0;

    /// <summary>How many have been heard, and are not yet known to take part or to be gone.</summary>
    public int UnresolvedCount { get; private set; }

    /// <summary>Every neighbour that has been heard, sorted by address.</summary>
    public Span<Neighbour> All => _byAddress.AsSpan(0, _heardCount);

    public ref Neighbour this[int position] => ref _byAddress[_order[position]];

    /// <summary>Finds an entry by binary search. The reference is valid until another neighbour is added.</summary>
    public ref Neighbour GetOrAdd(SensorId id)
    {
        int low = 0;
        int high = _heardCount;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (_byAddress[middle].Id.Index < id.Index)
                low = middle + 1;
            else
                high = middle;
        }

        if (low == _heardCount || _byAddress[low].Id != id)
            Insert(low, id);
        return ref _byAddress[low];
    }

    /// <summary>The sorted addresses of all that have been heard, except those with that flag.</summary>
    public ImmutableArray<int> Addresses(NeighbourFlags unless = NeighbourFlags.None)
    {
        var addresses = ImmutableArray.CreateBuilder<int>(_heardCount);
        foreach (ref Neighbour neighbour in All)
        {
            if (!neighbour.Has(unless))
                addresses.Add(neighbour.Id.Index);
        }

        return addresses.DrainToImmutable();
    }

    /// <summary>Call this after changing an entry. Returns whether the neighbour entered or left the order.</summary>
    public bool Update(in Neighbour before, in Neighbour after)
    {
        UnresolvedCount += (after.IsUnresolved ? 1 : 0) - (before.IsUnresolved ? 1 : 0);
        bool hasOrderChanged = before.TakesPart != after.TakesPart;
        _isOrderStale |= hasOrderChanged;
        return hasOrderChanged;
    }

    /// <summary>Leaves a neighbour out for the rest of the election.</summary>
    public void Exclude(ref Neighbour neighbour)
    {
        Neighbour before = neighbour;
        neighbour.IsGone = true;
        neighbour.Add(NeighbourFlags.Excluded);
        Update(before, neighbour);
    }

    /// <summary>The earliest neighbour before position <paramref name="end"/> with one flag but not another.</summary>
    public Neighbour? First(int end, NeighbourFlags flag, NeighbourFlags unless = NeighbourFlags.None)
    {
        for (int position = 0; position < end; position++)
        {
            if (this[position].Has(flag) && !this[position].Has(unless))
                return this[position];
        }

        return null;
    }

    /// <summary>Whether every neighbour with the flag <paramref name="among"/> has an awaited flag.</summary>
    public bool HaveAll(NeighbourFlags awaited, NeighbourFlags among) => First(Count, among, unless: awaited) is null;

    public int CountWith(NeighbourFlags flag) => _order.Count(index => _byAddress[index].Has(flag));

    /// <summary>
    /// Adds a NACK for each neighbour between two positions that has the flag <paramref name="among"/> and none of the
    /// <paramref name="awaited"/> flags.
    /// </summary>
    public void AddNacks(
        List<Nack> nacks,
        Step step,
        int start,
        int end,
        NeighbourFlags awaited,
        NeighbourFlags among = NeighbourFlags.Heard
    )
    {
        for (int position = start; position < end; position++)
        {
            if (this[position].Has(among) && !this[position].Has(awaited))
                nacks.Add(new Nack(this[position].Id, step));
        }
    }

    /// <summary>Sorts the neighbours around this sensor's own rank. Returns false if nothing has changed.</summary>
    public bool TryReorder(Rank ownRank, SensorId ownId)
    {
        if (!_isOrderStale)
            return false;
        _isOrderStale = false;
        EarlierCount = 0;
        NoDeeperCount = 0;
        var self = new Neighbour
        {
            Id = ownId,
            Layer = ownRank.Layer,
            Key = ownRank.Key,
        };
        var order = new List<int>(_heardCount);
        for (int index = 0; index < _heardCount; index++)
        {
            ref Neighbour neighbour = ref _byAddress[index];
            if (!neighbour.TakesPart)
                continue;
            order.Add(index);
            if (Compare(neighbour, self) < 0)
                EarlierCount++;
            if (neighbour.Layer <= self.Layer)
                NoDeeperCount++;
        }

        order.Sort((a, b) => Compare(_byAddress[a], _byAddress[b]));
        _order = [.. order];
        return true;
    }

    /// <summary>The keys are swapped, because the highest key comes first.</summary>
    private static int Compare(in Neighbour a, in Neighbour b) =>
        (a.Layer, b.Key, a.Id.Index).CompareTo((b.Layer, a.Key, b.Id.Index));

    private void Insert(int index, SensorId id)
    {
        if (_heardCount == _byAddress.Length)
            Array.Resize(ref _byAddress, _heardCount + (_heardCount / 2));
        Array.Copy(_byAddress, index, _byAddress, index + 1, _heardCount - index);
        _byAddress[index] = new Neighbour { Id = id };
        _heardCount++;
        for (int position = 0; position < _order.Length; position++)
        {
            if (_order[position] >= index)
                _order[position]++;
        }
    }
}
