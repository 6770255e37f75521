using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Checks;

/// <summary>Checks that a backbone is a connected dominating set that contains the source.</summary>
internal static class BackboneCheck
{
    public const string Name = "backbone";

    /// <param name="links">The links that the backbone may use.</param>
    /// <param name="source">Where broadcasts start.</param>
    /// <param name="relays">The backbone, in order of index.</param>
    /// <param name="canRelay">Whether a sensor is up and can pay for forwarding.</param>
    /// <param name="mustCover">Whether the backbone must cover a sensor.</param>
    public static Finding? Check(
        LinkTable links,
        int source,
        IReadOnlyList<int> relays,
        Func<int, bool> canRelay,
        Func<int, bool> mustCover
    )
    {
        if (relays.Count == 0)
            return Fail([source], "is empty: no sensor declared itself a relay under this election's number.");
        bool[] isRelay = new bool[links.Sensors];
        foreach (int relay in relays)
            isRelay[relay] = true;
        if (!isRelay[source])
            return new Finding(Name, [source], "The source is not in the backbone.");

        int[] layers = links.Layers(source, _ => true, sensor => isRelay[sensor] && canRelay(sensor));
        int[] cutOff = [.. relays.Where(IsUnreached)];
        if (cutOff.Length > 0)
        {
            string count = $"{cutOff.Length} of its {relays.Count} relays";
            return Fail(cutOff, $"is not connected: {count} have no path to the source through able ones.");
        }

        int[] uncovered = [.. Enumerable.Range(0, links.Sensors).Where(IsUnreached).Where(mustCover)];
        return uncovered.Length == 0
            ? null
            : Fail(uncovered, $"leaves {uncovered.Length} of the reachable sensors with no able relay in range.");

        bool IsUnreached(int sensor) => layers[sensor] == LinkTable.NoLayer;
    }

    private static Finding Fail(int[] sensors, string defect) => new(Name, sensors, $"The backbone {defect}");
}
