using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.TwoHop;

/// <summary>These are my two-way neighbours, in order of address, with their keys if the rule needs them.</summary>
internal sealed record Links(long Election, ImmutableArray<int> Neighbours, ImmutableArray<long> Keys)
    : ElectionFrame(Election);

/// <summary>
/// A rule that decides from the neighbours' neighbour lists. Such rules build no tree, so sensors report along the
/// layers, each to its earliest able neighbour.
/// </summary>
internal abstract class TwoHopSelection(ElectionContext context) : RelaySelection(context)
{
    private readonly Dictionary<SensorId, Links> _links = [];
    private bool _hasBegun;
    private SensorId? _reportsTo;
    private bool? _isRelay;

    public override bool IsOrphan => _hasBegun && _reportsTo is null && !Sensor.IsSource;

    /// <summary>Whether the lists carry each neighbour's key.</summary>
    protected virtual bool SharesKeys => false;

    /// <summary>If given, the only senders whose broadcasts this sensor forwards.</summary>
    protected virtual SenderFilter? Filter => null;

    /// <summary>These rules stretch a path, but seldom to three times the shortest.</summary>
    private int Depth => 3 * Sent.Rank!.Layer;

    public override void Hear(ref Neighbour sender, ElectionFrame frame)
    {
        if (frame is not Links links)
            return;
        sender.Add(NeighbourFlags.Links);
        _links[sender.Id] = links;
    }

    public override Decision? Advance()
    {
        if (!_hasBegun)
            Begin();
        if (_isRelay is null)
        {
            _isRelay =
                !IsAble ? false
                : Neighbours.HaveAll(NeighbourFlags.Links, among: NeighbourFlags.Able) ? Decide()
                : null;
            if (_isRelay is not null)
                Sent.Send(Step.Verdict, _isRelay.Value ? new Stay(Sent.Election, Depth) : new Prune(Sent.Election));
        }

        if (_isRelay is not { } isRelay || (IsAble && !HaveOthersFinished()))
            return null;

        // Two relays must not name each other.
        SensorId? parent = Neighbours
            .First(isRelay ? Neighbours.EarlierCount : Neighbours.Count, NeighbourFlags.Stays)
            ?.Id;
        return new Decision(isRelay, parent, _reportsTo, Depth) { Filter = isRelay ? Filter : null };
    }

    public override void ListNacks(List<Nack> nacks)
    {
        if (_isRelay is null)
        {
            Neighbours.AddNacks(
                nacks,
                Step.Links,
                0,
                Neighbours.Count,
                NeighbourFlags.Links,
                among: NeighbourFlags.Able
            );
        }
        else
        {
            NackUnfinished(nacks);
        }
    }

    /// <summary>Whether this able sensor relays, or null if it must hear more first. The source must say yes.</summary>
    protected abstract bool? Decide();

    /// <summary>What this sensor knows of the network around it, once all the lists are in.</summary>
    protected TwoHopView Survey() => new(TwoHopView.PeerOf(Sensor.Id, Sent.Rank!), Peers(), _links);

    private Peer[] Peers() =>
        [
            .. Enumerable
                .Range(0, Neighbours.Count)
                .Select(place => TwoHopView.PeerOf(Neighbours[place]))
                .OrderBy(peer => peer.Address),
        ];

    private void Begin()
    {
        _hasBegun = true;
        _reportsTo = Neighbours.First(Neighbours.EarlierCount, NeighbourFlags.Able)?.Id;
        if (_reportsTo is { } parent)
            Sent.Send(Step.Connect, new Connect(Sent.Election, parent));

        // No path leads through a sensor that is not able, so its links do not matter.
        if (!IsAble)
            return;
        Peer[] peers = Peers();
        Sent.Send(
            Step.Links,
            new Links(
                Sent.Election,
                [.. peers.Select(peer => peer.Address)],
                SharesKeys ? [.. peers.Select(peer => peer.Key)] : []
            )
        );
    }
}
