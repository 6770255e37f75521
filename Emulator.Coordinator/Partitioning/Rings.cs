using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Nodes.Collections;

namespace Emulator.Coordinator.Partitioning;

/// <summary>
/// Lists the BFS layers from the source. Each is a ring of sensors, sorted by their angle around the source.
/// </summary>
internal static class Rings
{
    public static IEnumerable<int[]> Of(Network network)
    {
        Func<int, double>? bearing = network.Deployment.Positions is { } at ? Bearings(at, network.Source) : null;
        bool[] isVisited = new bool[network.Count];
        isVisited[network.Source] = true;
        for (int[] ring = [network.Source]; ring.Length > 0; ring = NextRing(network.Links, ring, isVisited))
        {
            // Without positions, a ring follows the order of the one before, which keeps most neighbours together too.
            if (bearing is not null)
                Array.Sort(Array.ConvertAll(ring, sensor => bearing(sensor)), ring);
            yield return ring;
        }

        // Sensors that may come within reach later make a last ring.
        if (network.Participants > network.Reachable)
        {
            yield return
            [
                .. Enumerable
                    .Range(0, network.Count)
                    .Where(sensor => !isVisited[sensor])
                    .OrderBy(bearing ?? (sensor => sensor)),
            ];
        }
    }

    private static int[] NextRing(LinkTable links, int[] ring, bool[] isVisited)
    {
        var next = new List<int>(ring.Length);
        for (int i = 0; i < ring.Length; i++)
        {
            Prefetch.Ends(links.Listeners(ring[Math.Min(i + LinkTable.PrefetchDistance, ring.Length - 1)]));
            foreach (int listener in links.Listeners(ring[i]))
            {
                if (!isVisited[listener])
                    next.Add(listener);
                isVisited[listener] = true;
            }
        }

        return [.. next];
    }

    /// <summary>
    /// Measures angles from the direction of the network's centroid, so that a ring's two ends lie where the fewest
    /// sensors are.
    /// </summary>
    private static Func<int, double> Bearings(Position[] at, int source)
    {
        double middle = Math.Atan2(
            at.Average(place => place.Y) - at[source].Y,
            at.Average(place => place.X) - at[source].X
        );
        return sensor =>
            Math.IEEERemainder(Math.Atan2(at[sensor].Y - at[source].Y, at[sensor].X - at[source].X) - middle, Math.Tau);
    }
}
