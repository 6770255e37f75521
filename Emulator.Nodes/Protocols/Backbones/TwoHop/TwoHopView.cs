using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.TwoHop;

/// <summary>
/// A sensor and its priority. The source outranks everyone, and everyone outranks a sensor that is not able.
/// </summary>
internal readonly record struct Peer(int Address, long Key)
{
    public const long SourceKey = long.MaxValue;
    public const long UnableKey = -2;

    public bool IsAble => Key != UnableKey;

    public bool Outranks(Peer other) => (Key, other.Address).CompareTo((other.Key, Address)) > 0;
}

/// <summary>One sensor's view to two hops: its neighbours, and the neighbours of the able ones.</summary>
internal sealed class TwoHopView(Peer self, Peer[] neighbours, Dictionary<SensorId, Links> links)
{
    public Peer Self => self;

    /// <summary>In order of address.</summary>
    public IReadOnlyList<Peer> Neighbours => neighbours;

    public static Peer PeerOf(SensorId id, Rank rank) => PeerOf(id, rank.Layer, rank.Key, rank.IsAble);

    public static Peer PeerOf(in Neighbour neighbour) =>
        PeerOf(neighbour.Id, neighbour.Layer, neighbour.Key, neighbour.Has(NeighbourFlags.Able));

    /// <summary>The addresses in a neighbour's list.</summary>
    public ImmutableArray<int> Around(Peer neighbour) =>
        links.GetValueOrDefault(new SensorId(neighbour.Address))?.Neighbours ?? [];

    /// <summary>The same with their keys, where the lists carry them.</summary>
    public IEnumerable<Peer> PeersAround(Peer neighbour) =>
        links.GetValueOrDefault(new SensorId(neighbour.Address)) is { } list
            ? list.Neighbours.Zip(list.Keys, (address, key) => new Peer(address, key))
            : [];

    /// <summary>Whether a neighbour lists that sensor.</summary>
    public bool Reaches(Peer neighbour, Peer other) => Around(neighbour).AsSpan().BinarySearch(other.Address) >= 0;

    private static Peer PeerOf(SensorId id, int layer, long key, bool isAble) =>
        new(
            id.Index,
            layer == 0 ? Peer.SourceKey
                : isAble ? key
                : Peer.UnableKey
        );
}
