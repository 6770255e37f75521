using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// The neighbours that a sensor has heard in one election, by address and, once they have ranked, in order.
/// </summary>
internal sealed class NeighbourTable
{
    private Neighbour[] _byAddress = new Neighbour[16];
    private int _heard;
    private int[] _order = [];
    private bool _isOutOfOrder = true;

    /// <summary>How many take part. Their places run from 0, earliest first.</summary>
    public int Count => _order.Length;

    /// <summary>How many of them are earlier than this sensor.</summary>
    public int EarlierCount { get; private set; }

    /// <summary>How many of them are in this sensor's layer or one nearer the source.</summary>
    public int NoDeeperCount { get; private set; }

    /// <summary>Where the order begins if the source, which needs no server, is left out.</summary>
    public int FirstAfterSource => Count > 0 && this[0].Layer == 0 ? 1 : 0;

    /// <summary>How many have been heard, and are not yet known to take part or to be gone.</summary>
    public int UnresolvedCount { get; private set; }

    /// <summary>Everyone who has been heard, by address.</summary>
    public Span<Neighbour> All => _byAddress.AsSpan(0, _heard);

    public ref Neighbour this[int place] => ref _byAddress[_order[place]];

    /// <summary>A neighbour's entry, made if it is new. It is good until the next call.</summary>
    public ref Neighbour Entry(SensorId id)
    {
        int low = 0;
        for (int high = _heard; low < high; )
        {
            int middle = (low + high) / 2;
            if (_byAddress[middle].Id.Index < id.Index)
                low = middle + 1;
            else
                high = middle;
        }

        if (low == _heard || _byAddress[low].Id != id)
            Insert(low, id);
        return ref _byAddress[low];
    }

    /// <summary>All who have been heard, less those with that flag.</summary>
    public ImmutableArray<int> Addresses(NeighbourFlags unless = NeighbourFlags.None)
    {
        var addresses = ImmutableArray.CreateBuilder<int>(_heard);
        foreach (ref Neighbour neighbour in All)
        {
            if (!neighbour.Has(unless))
                addresses.Add(neighbour.Id.Index);
        }

        return addresses.DrainToImmutable();
    }

    /// <summary>
    /// Notes how an entry has changed, and returns whether the neighbour has come into the order or left it.
    /// </summary>
    public bool Update(in Neighbour before, in Neighbour after)
    {
        UnresolvedCount += (after.IsUnresolved ? 1 : 0) - (before.IsUnresolved ? 1 : 0);
        _isOutOfOrder |= before.TakesPart != after.TakesPart;
        return before.TakesPart != after.TakesPart;
    }

    /// <summary>Leaves a neighbour out for the rest of the election.</summary>
    public void Exclude(ref Neighbour neighbour)
    {
        Neighbour before = neighbour;
        neighbour.IsGone = true;
        neighbour.Add(NeighbourFlags.Excluded);
        Update(before, neighbour);
    }

    /// <summary>The earliest before <paramref name="end"/> of whom one fact is known and another is not.</summary>
    public Neighbour? First(int end, NeighbourFlags fact, NeighbourFlags unless = NeighbourFlags.None)
    {
        for (int place = 0; place < end; place++)
        {
            if (this[place].Has(fact) && !this[place].Has(unless))
                return this[place];
        }

        return null;
    }

    /// <summary>Whether one of the <paramref name="awaited"/> facts has come from everyone.</summary>
    public bool HaveAll(NeighbourFlags awaited, NeighbourFlags among) => First(Count, among, unless: awaited) is null;

    public int CountWith(NeighbourFlags fact) => _order.Count(at => _byAddress[at].Has(fact));

    /// <summary>
    /// Lists those between two places from whom none of the <paramref name="awaited"/> facts has come.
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
        for (int place = start; place < end; place++)
        {
            if (this[place].Has(among) && !this[place].Has(awaited))
                nacks.Add(new Nack(this[place].Id, step));
        }
    }

    /// <summary>By layer, then by key from the highest, then by index. Returns false if nothing has changed.</summary>
    public bool TryReorder(Rank rank, SensorId id)
    {
        if (!_isOutOfOrder)
            return false;
        var self = new Neighbour
        {
            Id = id,
            Layer = rank.Layer,
            Key = rank.Key,
        };
        _isOutOfOrder = false;
        EarlierCount = 0;
        NoDeeperCount = 0;
        var order = new List<int>(_heard);
        for (int i = 0; i < _heard; i++)
        {
            ref Neighbour neighbour = ref _byAddress[i];
            if (!neighbour.TakesPart)
                continue;
            order.Add(i);
            EarlierCount += Compare(neighbour, self) < 0 ? 1 : 0;
            NoDeeperCount += neighbour.Layer <= self.Layer ? 1 : 0;
        }

        order.Sort((a, b) => Compare(_byAddress[a], _byAddress[b]));
        _order = [.. order];
        return true;
    }

    private static int Compare(in Neighbour a, in Neighbour b) =>
        (a.Layer, b.Key, a.Id.Index).CompareTo((b.Layer, a.Key, b.Id.Index));

    private void Insert(int at, SensorId id)
    {
        if (_heard == _byAddress.Length)
            Array.Resize(ref _byAddress, _heard + (_heard / 2));
        Array.Copy(_byAddress, at, _byAddress, at + 1, _heard++ - at);
        _byAddress[at] = new Neighbour { Id = id };
        for (int place = 0; place < _order.Length; place++)
            _order[place] += _order[place] >= at ? 1 : 0;
    }
}
