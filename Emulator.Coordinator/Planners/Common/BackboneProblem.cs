using Emulator.Coordinator.Checks;
using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Planners.Common;

/// <summary>
/// The connected dominating set problem: the relays must be connected, and must cover every sensor that the source can
/// reach over the given links.
/// </summary>
internal sealed class BackboneProblem
{
    private readonly int[] _layers;
    private readonly Func<int, bool> _canRelay;

    /// <param name="links">The links that may be used. Unless the problem is rooted, all go both ways.</param>
    /// <param name="source">Where broadcasts start.</param>
    /// <param name="isRooted">Whether the source must relay.</param>
    /// <param name="batteries">
    /// The energy levels, for a planner that leaves out dead sensors and those that cannot pay to relay.
    /// </param>
    public BackboneProblem(LinkTable links, int source, bool isRooted, BatteryLevels? batteries = null)
    {
        Links = links;
        Source = source;
        IsRooted = isRooted;
        _canRelay = batteries is null ? _ => true : batteries.CanRelay;
        _layers = links.Layers(source, batteries is null ? _ => true : batteries.IsAlive, _canRelay);
        Sensors = [.. Enumerable.Range(0, links.Sensors).Where(MustCover)];
    }

    public LinkTable Links { get; }

    public int Source { get; }

    public bool IsRooted { get; }

    /// <summary>The sensors to cover, including the source, in order of index.</summary>
    public int[] Sensors { get; }

    /// <summary>
    /// The first relay of a greedy planner: the source if it must relay, or else the sensor with the most neighbours.
    /// </summary>
    public int Root => IsRooted ? Source : Sensors.MaxBy(sensor => Links.Listeners(sensor).Length);

    public bool MayRemove(int relay) => !IsRooted || relay != Source;

    /// <summary>Checks a planner's relays, so that a wrong set is never reported, and sorts them by index.</summary>
    /// <exception cref="InvalidOperationException">They do not solve the problem.</exception>
    public int[] Verified(IEnumerable<int> relays)
    {
        int[] sorted = [.. relays.Distinct().Order()];
        return FindDefect(sorted) is { } finding
            ? throw new InvalidOperationException($"The planner is wrong. {finding.Message}")
            : sorted;
    }

    /// <summary>
    /// Drops the source from a tree grown from it, if it need not relay and the other relays suffice.
    /// </summary>
    public int[] WithoutRedundantSource(int[] relays)
    {
        if (IsRooted)
            return relays;
        int[] others = Array.FindAll(relays, relay => relay != Source);
        return FindDefect(others) is null ? others : relays;
    }

    private bool MustCover(int sensor) => _layers[sensor] != LinkTable.NoLayer;

    private Finding? FindDefect(int[] relays) =>
        BackboneCheck.Check(Links, IsRooted || relays.Length == 0 ? Source : relays[0], relays, _canRelay, MustCover);
}
