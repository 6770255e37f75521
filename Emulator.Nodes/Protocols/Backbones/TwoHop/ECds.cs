using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.TwoHop;

[Protocol(
    "e-cds",
    "RFC 6621's essential connected dominating set: "
        + "a sensor relays unless those that outrank it join up its neighbours.",
    HasBackbone = true
)]
internal sealed record ECdsSettings : RankedSettings
{
    public override RelaySelection CreateSelection(ElectionContext context) => new ECds(context);
}

/// <summary>The essential connected dominating set of RFC 6621, appendix A.4.</summary>
internal sealed class ECds(ElectionContext context) : TwoHopSelection(context)
{
    protected override bool SharesKeys => true;

    protected override bool? Decide()
    {
        if (Sensor.IsSource)
            return true;
        TwoHopView view = CreateView();
        if (view.Neighbours.Count < 2)
            return false;

        // The RFC also requires outranking the two-hop neighbours, which can leave a sensor uncovered.
        Peer highest = view.Neighbours.Aggregate((best, peer) => peer.Outranks(best) ? peer : best);
        return view.Self.Outranks(highest) || !ReachesAllNeighbours(view, highest);
    }

    /// <summary>Breadth-first search from the highest neighbour, only through sensors that outrank this one.</summary>
    private static bool ReachesAllNeighbours(TwoHopView view, Peer highest)
    {
        HashSet<int> visited = [view.Self.Address, highest.Address];
        var queue = new Queue<Peer>([highest]);
        while (queue.TryDequeue(out Peer from))
        {
            // A sensor two hops away has sent no list, so its links are read from the lists that name it.
            IEnumerable<Peer> around = view.Neighbours.Contains(from)
                ? view.PeersAround(from)
                : view.Neighbours.Where(peer => view.Reaches(peer, from));
            foreach (Peer peer in around)
            {
                if (visited.Add(peer.Address) && peer.Outranks(view.Self))
                    queue.Enqueue(peer);
            }
        }

        return view.Neighbours.All(peer => visited.Contains(peer.Address));
    }
}
