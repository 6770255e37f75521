using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Backbones.TwoHop;

/// <summary>A sensor's two-hop neighbourhood: its neighbours, and the neighbours of those that are able.</summary>
internal sealed class TwoHopView(Peer self, Peer[] neighbours, Dictionary<SensorId, Links> links)
{
    public Peer Self => self;

    /// <summary>The one-hop neighbours, sorted by address.</summary>
    public IReadOnlyList<Peer> Neighbours => neighbours;

    /// <summary>The addresses in a neighbour's list.</summary>
    public ImmutableArray<int> AddressesAround(Peer neighbour) => ListOf(neighbour)?.Neighbours ?? [];

    /// <summary>The sensors in a neighbour's list. It is empty unless the lists carry keys.</summary>
    public IEnumerable<Peer> PeersAround(Peer neighbour) =>
        ListOf(neighbour) is { } list ? list.Neighbours.Zip(list.Keys, (address, key) => new Peer(address, key)) : [];

    /// <summary>Whether <paramref name="neighbour"/> lists <paramref name="other"/>.</summary>
    public bool Reaches(Peer neighbour, Peer other) =>
        AddressesAround(neighbour).AsSpan().BinarySearch(other.Address) >= 0;

    private Links? ListOf(Peer neighbour) => links.GetValueOrDefault(new SensorId(neighbour.Address));
}
