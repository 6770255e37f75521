using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.TwoHop;

[Protocol("wu-li", "Wu and Li's marking process, pruned by Dai and Wu's Rule k.", HasBackbone = true)]
internal sealed record WuLiSettings : RankedSettings
{
    public override RelaySelection CreateSelection(ElectionContext context) => new WuLi(context);
}

/// <summary>A sensor relays if the marking process marks it and Rule k does not unmark it.</summary>
internal sealed class WuLi(ElectionContext context) : TwoHopSelection(context)
{
    protected override bool? Decide()
    {
        // In a clique nobody is marked, and the source alone is the backbone.
        if (Sensor.IsSource)
            return true;
        TwoHopView view = CreateView();
        return IsMarked(view) && !IsCovered(view);
    }

    /// <summary>The marking process: two of this sensor's neighbours cannot hear each other.</summary>
    private static bool IsMarked(TwoHopView view) =>
        view.Neighbours.Any(one =>
            one.IsAble && view.Neighbours.Any(other => other != one && !view.Reaches(one, other))
        );

    /// <summary>
    /// Rule k: a connected group of neighbours that outrank this sensor covers all its neighbours. Their marks need not
    /// be known, since an unmarked sensor covers nobody whom its neighbour in the group does not.
    /// </summary>
    private static bool IsCovered(TwoHopView view)
    {
        List<Peer> ungrouped = [.. view.Neighbours.Where(peer => peer.Outranks(view.Self))];
        while (ungrouped.Count > 0)
        {
            List<Peer> group = TakeConnectedGroup(view, ungrouped);
            if (view.Neighbours.All(peer => group.Exists(member => member == peer || view.Reaches(member, peer))))
                return true;
        }

        return false;
    }

    /// <summary>Removes one connected component from the list, by breadth-first search from its last peer.</summary>
    private static List<Peer> TakeConnectedGroup(TwoHopView view, List<Peer> ungrouped)
    {
        List<Peer> group = [ungrouped[^1]];
        ungrouped.RemoveAt(ungrouped.Count - 1);
        for (int i = 0; i < group.Count; i++)
        {
            Peer member = group[i];
            group.AddRange(ungrouped.Where(peer => view.Reaches(member, peer)));
            ungrouped.RemoveAll(peer => view.Reaches(member, peer));
        }

        return group;
    }
}
