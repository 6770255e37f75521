using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.TwoHop;

[Protocol("wu-li", "Wu and Li's marking process, pruned by Dai and Wu's Rule k.", HasBackbone = true)]
internal sealed record WuLiSettings : RankedSettings
{
    public override RelaySelection CreateSelection(ElectionContext context) => new WuLi(context);
}

internal sealed class WuLi(ElectionContext context) : TwoHopSelection(context)
{
    /// <summary>In a clique nobody is marked, and the source is the whole backbone.</summary>
    protected override bool? Decide() =>
        Sensor.IsSource || (Survey() is var view && IsMarked(view) && !IsCovered(view));

    /// <summary>Marking: two of its neighbours cannot hear each other.</summary>
    private static bool IsMarked(TwoHopView view) =>
        view.Neighbours.Any(one =>
            one.IsAble && view.Neighbours.Any(other => other != one && !view.Reaches(one, other))
        );

    /// <summary>
    /// Rule k: a connected group of neighbours that outrank it covers all its neighbours. Their marks need not be
    /// known, since an unmarked sensor covers nobody whom its neighbour in the group does not.
    /// </summary>
    private static bool IsCovered(TwoHopView view)
    {
        List<Peer> ungrouped = [.. view.Neighbours.Where(peer => peer.Outranks(view.Self))];
        while (ungrouped is [.., Peer seed])
        {
            ungrouped.RemoveAt(ungrouped.Count - 1);
            List<Peer> group = [seed];
            for (int i = 0; i < group.Count; i++)
            {
                Peer member = group[i];
                group.AddRange(ungrouped.Where(peer => view.Reaches(member, peer)));
                ungrouped.RemoveAll(peer => view.Reaches(member, peer));
            }

            if (view.Neighbours.All(peer => group.Exists(member => member == peer || view.Reaches(member, peer))))
                return true;
        }

        return false;
    }
}
