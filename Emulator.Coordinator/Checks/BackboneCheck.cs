using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Checks;

/// <summary>A backbone must be connected, and cover every sensor that can be reached.</summary>
internal static class BackboneCheck
{
    public const string Name = "backbone";

    /// <param name="links">The links that the backbone may use.</param>
    /// <param name="source">Where broadcasts start.</param>
    /// <param name="relays">The backbone, in order of index.</param>
    /// <param name="canRelay">Whether a sensor can pay for forwarding.</param>
    /// <param name="mustCover">Whether a sensor has a right to be covered.</param>
    public static Finding? Check(
        LinkTable links,
        int source,
        IReadOnlyList<int> relays,
        Func<int, bool> canRelay,
        Func<int, bool> mustCover
    )
    {
        bool[] isRelay = new bool[links.Sensors];
        foreach (int relay in relays)
            isRelay[relay] = true;
        if (!isRelay[source])
        {
            return new Finding(
                Name,
                [source],
                relays.Count > 0
                    ? "The source is not in the backbone."
                    : "The backbone is empty: no sensor declared itself a relay under this election's number."
            );
        }

        int[] layers = links.Layers(source, _ => true, sensor => isRelay[sensor] && canRelay(sensor));
        int[] cutOff = [.. relays.Where(relay => layers[relay] == LinkTable.NoLayer)];
        if (cutOff.Length > 0)
        {
            return new Finding(
                Name,
                cutOff,
                $"The backbone is not connected: {cutOff.Length} of its {relays.Count} relays have no path to "
                    + "the source through able ones."
            );
        }

        int[] uncovered =
        [
            .. Enumerable
                .Range(0, links.Sensors)
                .Where(sensor => layers[sensor] == LinkTable.NoLayer && mustCover(sensor)),
        ];
        return uncovered.Length == 0
            ? null
            : new Finding(
                Name,
                uncovered,
                $"The backbone leaves {uncovered.Length} of the reachable sensors with no able relay in range."
            );
    }
}
