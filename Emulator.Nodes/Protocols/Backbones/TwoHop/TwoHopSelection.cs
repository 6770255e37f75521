using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.TwoHop;

/// <summary>Lists the sender's symmetric neighbours by address, with their keys if the rule needs them.</summary>
internal sealed record Links(long Election, ImmutableArray<int> Neighbours, ImmutableArray<long> Keys)
    : ElectionFrame(Election);

/// <summary>
/// The base of the rules that decide from two-hop information: sensors exchange their neighbour lists, and then each
/// decides alone. Such rules build no tree, so each sensor reports to its earliest able neighbour.
/// </summary>
internal abstract class TwoHopSelection(ElectionContext context) : RelaySelection(context)
{
    // A subclass numbers its own steps and flags after these.
    private const Step LinksStep = (Step)8;
    private const NeighbourFlags LinksHeard = (NeighbourFlags)(1 << 16);

    private readonly Dictionary<SensorId, Links> _links = [];
    private bool _hasBegun;
    private SensorId? _reportsTo;
    private bool? _isRelay;

    public override bool IsOrphan => _hasBegun && _reportsTo is null && !Sensor.IsSource;

    /// <summary>Whether the lists carry each neighbour's key.</summary>
    protected virtual bool SharesKeys => false;

    /// <summary>If not null, restricts the senders whose broadcasts this sensor forwards.</summary>
    protected virtual SenderFilter? Filter => null;

    /// <summary>An estimate: these rules stretch a path, but seldom to three times the shortest.</summary>
    private int Depth => 3 * Sent.Rank!.Layer;

    public override void Hear(ref Neighbour sender, ElectionFrame frame)
    {
        if (frame is not Links links)
            return;
        sender.Add(LinksHeard);
        _links[sender.Id] = links;
    }

    public override Decision? Advance()
    {
        if (!_hasBegun)
            Begin();
        if (_isRelay is null)
            TrySendVerdict();
        if (_isRelay is not { } isRelay || (IsAble && !HaveOthersFinished()))
            return null;

        // A relay takes only an earlier parent, so that two relays never name each other.
        int end = isRelay ? Neighbours.EarlierCount : Neighbours.Count;
        SensorId? parent = Neighbours.First(end, NeighbourFlags.Stays)?.Id;
        return new Decision(isRelay, parent, _reportsTo, Depth) { Filter = isRelay ? Filter : null };
    }

    public override void ListNacks(List<Nack> nacks)
    {
        if (_isRelay is null)
            Neighbours.AddNacks(nacks, LinksStep, 0, Neighbours.Count, LinksHeard, among: NeighbourFlags.Able);
        else
            NackUnfinished(nacks);
    }

    /// <summary>
    /// Returns whether this sensor relays, or null if it must hear more first. It is called only on an able sensor that
    /// has all its neighbours' lists. The source must relay.
    /// </summary>
    protected abstract bool? Decide();

    protected TwoHopView CreateView() => new(Peer.Of(Sensor.Id, Sent.Rank!), PeersByAddress(), _links);

    private Peer[] PeersByAddress() =>
        [
            .. Enumerable
                .Range(0, Neighbours.Count)
                .Select(position => Peer.Of(Neighbours[position]))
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
        Peer[] peers = PeersByAddress();
        ImmutableArray<long> keys = SharesKeys ? [.. peers.Select(peer => peer.Key)] : [];
        Sent.Send(LinksStep, new Links(Sent.Election, [.. peers.Select(peer => peer.Address)], keys));
    }

    private void TrySendVerdict()
    {
        if (!IsAble)
            _isRelay = false;
        else if (Neighbours.HaveAll(LinksHeard, among: NeighbourFlags.Able))
            _isRelay = Decide();
        if (_isRelay is { } isRelay)
            Sent.Send(Step.Verdict, isRelay ? new Stay(Sent.Election, Depth) : new Prune(Sent.Election));
    }
}
