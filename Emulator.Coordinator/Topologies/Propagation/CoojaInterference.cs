using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Coordinator.Topologies.Propagation;

/// <summary>In Cooja a frame collides with others even at motes that cannot receive it.</summary>
internal static class CoojaInterference
{
    /// <summary>Adds those pairs to the links. A network that is not Cooja's has none.</summary>
    public static LinkTable AddTo(LinkTable links, Deployment deployment, LinkModel model, Position[]? positions)
    {
        if (deployment is { WeakLinksInterfere: true, MeasuredLinks: { } edges })
            return LinkTable.Of(links.Sensors, edges.Select(e => new Link(e.From, e.To, Prr(e.From, e.To))));
        if (deployment.Medium is not { } medium)
            return links;
        double maxReach = Enumerable.Range(0, links.Sensors).Max(model.Range) * medium.InterferenceInRanges;
        return new LinkTable(UnitDisk.Neighbours(positions!, maxReach), [], isSymmetric: true).Rewrite(
            (from, to, _) =>
            {
                double range = model.Range(from);
                double squaredDistance = positions![from].SquaredDistanceTo(positions[to]) / (range * range);
                if (!medium.Disturbs(squaredDistance))
                    return null;
                return squaredDistance <= 1 || links.Has(from, to) ? Prr(from, to) : RegionLinks.InterferenceOnly;
            }
        );

        // A pair that is too weak for a link is sensed all the same, and loses every frame.
        int Prr(int from, int to) => links.Listeners(from).BinarySearch(to) is >= 0 and int i ? links.Prr(from, i) : 0;
    }
}
