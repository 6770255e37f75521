using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.TwoHop;

[Protocol(
    "mpr",
    "RFC 3626's multipoint relays: each sensor selects the neighbours that forward what it sends.",
    HasBackbone = true
)]
internal sealed record MprSettings : RankedSettings
{
    public override RelaySelection CreateSelection(ElectionContext context) =>
        new Mpr(context, weighsEnergy: Priority == Priority.Energy);
}

/// <summary>These are my multipoint relays.</summary>
internal sealed record Selection(long Election, ImmutableArray<int> Relays) : ElectionFrame(Election);

/// <summary>
/// Selection as in RFC 3626, section 8.3.1. By section 3.4.1 a relay forwards only what it first hears from a selector.
/// </summary>
internal sealed class Mpr(ElectionContext context, bool weighsEnergy) : TwoHopSelection(context)
{
    /// <summary>The RFC's levels between "never" and "always".</summary>
    private const int WillingnessLevels = 6;

    private readonly HashSet<SensorId> _selectors = [];
    private bool _hasSelected;

    protected override SenderFilter Filter =>
        new(Enumerable.Range(0, Neighbours.Count).Select(place => Neighbours[place].Id).ToHashSet(), _selectors);

    public override void Hear(ref Neighbour sender, ElectionFrame frame)
    {
        base.Hear(ref sender, frame);
        if (frame is not Selection selection)
            return;
        sender.Add(NeighbourFlags.Selection);
        if (selection.Relays.Contains(Sensor.Id.Index))
            _selectors.Add(sender.Id);
    }

    public override void ListNacks(List<Nack> nacks)
    {
        if (_hasSelected)
        {
            Neighbours.AddNacks(
                nacks,
                Step.Selection,
                0,
                Neighbours.Count,
                NeighbourFlags.Selection,
                among: NeighbourFlags.Able
            );
        }

        base.ListNacks(nacks);
    }

    protected override bool? Decide()
    {
        if (!_hasSelected)
        {
            Sent.Send(
                Step.Selection,
                new Selection(Sent.Election, [.. Select(Survey()).Select(peer => peer.Address).Order()])
            );
        }

        _hasSelected = true;
        return Neighbours.HaveAll(NeighbourFlags.Selection, among: NeighbourFlags.Able)
            ? Sensor.IsSource || _selectors.Count > 0
            : null;
    }

    private List<Peer> Select(TwoHopView view)
    {
        HashSet<int> near = [view.Self.Address, .. view.Neighbours.Select(peer => peer.Address)];
        (Peer Peer, int[] Beyond)[] candidates =
        [
            .. view
                .Neighbours.Where(peer => peer.IsAble)
                .Select(peer => (peer, view.Around(peer).Where(far => !near.Contains(far)).ToArray())),
        ];
        Dictionary<int, int> uncovered = candidates
            .SelectMany(candidate => candidate.Beyond)
            .CountBy(far => far)
            .ToDictionary();
        long richest = candidates
            .Select(candidate => candidate.Peer.Key)
            .Where(key => key != Peer.SourceKey)
            .Append(1)
            .Max();
        List<Peer> selected = [];

        // Step 3: those that alone reach some sensor. The list is made before anyone is taken off.
        candidates.Where(candidate => candidate.Beyond.Any(far => uncovered[far] == 1)).ToList().ForEach(Add);

        // Step 4: by willingness, then by how many uncovered sensors it reaches, then by how many it reaches at all.
        while (uncovered.Count > 0)
        {
            Add(
                candidates
                    .Select(candidate => (Candidate: candidate, Reach: candidate.Beyond.Count(uncovered.ContainsKey)))
                    .Where(option => option.Reach > 0)
                    .MaxBy(option =>
                        (
                            Willingness(option.Candidate.Peer, richest),
                            option.Reach,
                            option.Candidate.Beyond.Length,
                            option.Candidate.Peer.Key
                        )
                    )
                    .Candidate
            );
        }

        return selected;

        void Add((Peer Peer, int[] Beyond) candidate)
        {
            selected.Add(candidate.Peer);
            Array.ForEach(candidate.Beyond, far => uncovered.Remove(far));
        }
    }

    private int Willingness(Peer peer, long richest) =>
        weighsEnergy ? (int)Math.Ceiling(WillingnessLevels * Math.Min(1, (double)peer.Key / richest)) : 0;
}
