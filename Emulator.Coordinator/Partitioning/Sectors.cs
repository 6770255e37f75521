using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Partitioning;

/// <summary>
/// Partitions each BFS layer into equal angular sectors around the source, one for each region. Broadcasts and
/// elections spread layer by layer, so all regions have the same work in a window, and borders are short.
/// </summary>
internal static class Sectors
{
    /// <summary>The region of a sensor that takes no part.</summary>
    public const int NoRegion = -1;

    /// <summary>In a network so small that more would move, an even load is worth more than direct borders.</summary>
    private const double MaxMovedShare = 0.25;

    /// <summary>Returns each sensor's region.</summary>
    public static int[] Assign(Network network, int[][] rings, int regions)
    {
        int[] regionOf = new int[network.Count];
        Array.Fill(regionOf, NoRegion);
        int[] sizes = new int[regions];
        int assigned = 0;
        foreach (int[] ring in rings)
        {
            for (int region = 0, index = 0; region < regions; region++)
            {
                // Regions take turns at getting a layer's remainder, so their sizes differ by one at most.
                int quota = (assigned + ring.Length + regions - 1 - region) / regions;
                for (; sizes[region] < quota; sizes[region]++)
                    regionOf[ring[index++]] = region;
            }

            assigned += ring.Length;
        }

        if (regions <= 2)
            return regionOf;
        int[] smooth = Smooth(regionOf, network.Signals ?? network.Links, regions);
        int moved = regionOf.Zip(smooth).Count(pair => pair.First != pair.Second);
        return moved <= MaxMovedShare * assigned ? smooth : regionOf;
    }

    /// <summary>
    /// Lowers sensors' regions until every link joins regions that differ by one at most, so that no frame needs
    /// passing along. That changes the middle, where all sectors meet, and the seam between the last and the first.
    /// </summary>
    private static int[] Smooth(int[] sectors, LinkTable links, int regions)
    {
        int[] regionOf = [.. sectors];
        for (int region = 0; region < regions - 2; region++)
        {
            for (int sensor = 0; sensor < regionOf.Length; sensor++)
            {
                if (regionOf[sensor] != region)
                    continue;
                foreach (int listener in links.Listeners(sensor))
                    regionOf[listener] = Math.Min(regionOf[listener], region + 1);
            }
        }

        return regionOf;
    }
}
