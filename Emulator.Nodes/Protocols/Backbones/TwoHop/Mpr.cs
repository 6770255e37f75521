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

/// <summary>Lists the sender's multipoint relays by address.</summary>
internal sealed record Selection(long Election, ImmutableArray<int> Relays) : ElectionFrame(Election);

/// <summary>
/// Multipoint relay selection, as in RFC 3626, section 8.3.1. A relay's "selectors" are the neighbours that chose it.
/// By section 3.4.1 it forwards only what it first hears from one of them.
/// </summary>
internal sealed class Mpr(ElectionContext context, bool weighsEnergy) : TwoHopSelection(context)
{
    private const Step SelectionStep = (Step)9;
    private const NeighbourFlags SelectionHeard = (NeighbourFlags)(1 << 17);

    /// <summary>The number of the RFC's willingness levels between "never" and "always".</summary>
    private const int WillingnessLevels = 6;

    private readonly HashSet<SensorId> _selectors = [];
    private bool _hasSelected;

    protected override SenderFilter Filter =>
        new(Enumerable.Range(0, Neighbours.Count).Select(position => Neighbours[position].Id).ToHashSet(), _selectors);

    public override void Hear(ref Neighbour sender, ElectionFrame frame)
    {
        base.Hear(ref sender, frame);
        if (frame is not Selection selection)
            return;
        sender.Add(SelectionHeard);
        if (selection.Relays.Contains(Sensor.Id.Index))
            _selectors.Add(sender.Id);
    }

    public override void ListNacks(List<Nack> nacks)
    {
        if (_hasSelected)
            Neighbours.AddNacks(nacks, SelectionStep, 0, Neighbours.Count, SelectionHeard, among: NeighbourFlags.Able);
        base.ListNacks(nacks);
    }

    protected override bool? Decide()
    {
        if (!_hasSelected)
        {
            _hasSelected = true;
            Sent.Send(SelectionStep, new Selection(Sent.Election, [.. SelectRelays(CreateView()).Order()]));
        }

        if (!Neighbours.HaveAll(SelectionHeard, among: NeighbourFlags.Able))
            return null;
        return Sensor.IsSource || _selectors.Count > 0;
    }

    private static Candidate[] ListCandidates(TwoHopView view)
    {
        HashSet<int> withinOneHop = [view.Self.Address, .. view.Neighbours.Select(peer => peer.Address)];
        return [.. view.Neighbours.Where(peer => peer.IsAble).Select(peer => new Candidate(peer, TwoHopsVia(peer)))];

        int[] TwoHopsVia(Peer peer) => [.. view.AddressesAround(peer).Where(far => !withinOneHop.Contains(far))];
    }

    /// <summary>Greedy set cover of the two-hop neighbours. Returns the addresses of the chosen neighbours.</summary>
    private List<int> SelectRelays(TwoHopView view)
    {
        Candidate[] candidates = ListCandidates(view);
        long maxKey = candidates
            .Select(candidate => candidate.Peer.Key)
            .Where(key => key != Peer.SourceKey)
            .Append(1)
            .Max();

        // For each two-hop neighbour that is still uncovered, the number of candidates that reach it.
        var uncovered = candidates.SelectMany(candidate => candidate.Covers).CountBy(far => far).ToDictionary();
        List<int> selected = [];

        // Step 3: those that alone reach some sensor. All of them are found before any sensor counts as covered.
        Candidate[] essential = [.. candidates.Where(candidate => candidate.Covers.Any(far => uncovered[far] == 1))];
        foreach (Candidate candidate in essential)
            Choose(candidate);

        // Step 4: by willingness, then by how many uncovered sensors it reaches, then by how many it reaches at all.
        while (uncovered.Count > 0)
        {
            var (best, _) = candidates
                .Select(candidate => (Candidate: candidate, Reach: candidate.Covers.Count(uncovered.ContainsKey)))
                .Where(option => option.Reach > 0)
                .MaxBy(option => Preference(option.Candidate, option.Reach));
            Choose(best);
        }

        return selected;

        (int, int, int, long) Preference(Candidate candidate, int reach) =>
            (Willingness(candidate.Peer, maxKey), reach, candidate.Covers.Length, candidate.Peer.Key);

        void Choose(Candidate candidate)
        {
            selected.Add(candidate.Peer.Address);
            foreach (int far in candidate.Covers)
                uncovered.Remove(far);
        }
    }

    private int Willingness(Peer peer, long maxKey) =>
        weighsEnergy ? (int)Math.Ceiling(WillingnessLevels * Math.Min(1, (double)peer.Key / maxKey)) : 0;

    /// <summary>An able neighbour, and the addresses of the two-hop neighbours that it reaches.</summary>
    private readonly record struct Candidate(Peer Peer, int[] Covers);
}
