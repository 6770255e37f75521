using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Tests.Planners;

/// <summary>
/// Tries every set of a small network's sensors. A set is a mask of bits, and nothing here is shared with the planners.
/// </summary>
internal sealed class BruteForce(Network network)
{
    private readonly int[] _listeners =
    [
        .. Enumerable.Range(0, network.Count).Select(sensor => Mask(network.Links.Listeners(sensor).ToArray())),
    ];

    public int Everyone => (1 << network.Count) - 1;

    public static int Mask(IEnumerable<int> sensors) => sensors.Sum(sensor => 1 << sensor);

    public IEnumerable<int> Members(int set) =>
        Enumerable.Range(0, network.Count).Where(sensor => ((set >> sensor) & 1) == 1);

    /// <summary>Who gets a broadcast from the root when only these relay it.</summary>
    public int Reached(int root, int relays)
    {
        int reached = 1 << root;
        for (int before = 0; before != reached; )
        {
            before = reached;
            for (int sensor = 0; sensor < _listeners.Length; sensor++)
                reached |= (((reached & relays) >> sensor) & 1) == 1 ? _listeners[sensor] : 0;
        }

        return reached;
    }

    public bool IsBackbone(int relays, bool isRooted)
    {
        int reachable = Reached(network.Source, Everyone);
        int root = isRooted ? network.Source : int.TrailingZeroCount(relays);
        return ((relays >> root) & 1) == 1 && (relays & ~reachable) == 0 && Reached(root, relays) == reachable;
    }

    public double MinCost(bool isRooted, Func<int, double> cost) =>
        Enumerable.Range(1, Everyone).Where(set => IsBackbone(set, isRooted)).Min(set => Members(set).Sum(cost));

    /// <summary>Every set without the source whose silence cuts off a sensor outside it.</summary>
    public IEnumerable<int[]> Separators() =>
        from set in Enumerable.Range(1, Everyone)
        where
            ((set >> network.Source) & 1) == 0
            && (Reached(network.Source, Everyone) & ~set & ~Reached(network.Source, ~set)) != 0
        select Members(set).ToArray();
}
