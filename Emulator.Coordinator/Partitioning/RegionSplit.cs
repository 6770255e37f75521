using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Coordinator.Topologies.Propagation;
using Emulator.Nodes.Api;
using Emulator.Nodes.Collections;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Coordinator.Partitioning;

/// <summary>
/// Each region's share of the sensors and their links. A region's slots are in the order of the BFS layers, so the
/// sensors that are active together lie together in memory.
/// </summary>
internal sealed class RegionSplit
{
    private readonly LinkModel _model;
    private readonly List<int>[] _sensors;
    private readonly int[] _regionOf;
    private readonly int[] _slotOf;
    private (LinkTable? Links, (int Low, int High)[] Spans) _spans;

    public RegionSplit(Network network, int regions)
    {
        _model = network.Model;
        _sensors = [.. Enumerable.Range(0, regions).Select(_ => new List<int>())];
        int[][] rings = [.. Rings.Of(network)];
        _regionOf = Sectors.Assign(network, rings, regions);
        _slotOf = new int[network.Count];
        foreach (int sensor in rings.SelectMany(ring => ring))
        {
            _slotOf[sensor] = _sensors[_regionOf[sensor]].Count;
            _sensors[_regionOf[sensor]].Add(sensor);
        }
    }

    /// <summary>A region's sensors, by slot.</summary>
    public IReadOnlyList<int> Sensors(int region) => _sensors[region];

    /// <summary>
    /// The links that a region needs: those of its own sensors, and those from its halo, the sensors of other regions
    /// that it can hear.
    /// </summary>
    public RegionLinks Links(int region, LinkTable links, Position[]? positions)
    {
        (int Low, int High)[] spans = _sensors.Length == 1 ? [] : SpansOf(links);
        int[] halo =
        [
            .. Enumerable
                .Range(0, spans.Length)
                .Where(sensor =>
                    _regionOf[sensor] != region && spans[sensor].Low <= region && region <= spans[sensor].High
                ),
        ];
        int[] senders = [.. _sensors[region], .. halo];
        var (listeners, prrs, levels) = BuildRows(region, senders, links, areWeak: false);
        return new RegionLinks(
            [.. halo.Select(sensor => new SensorId(sensor))],
            listeners,
            spans is [] ? [] : [.. senders.Select(sender => CrossingOf(region, _regionOf[sender], spans[sender]))],
            prrs,
            levels,
            positions is null
                ? []
                :
                [
                    .. _sensors[region]
                        .Select(sensor => positions[sensor])
                        .Select(at => new Location(at.X, at.Y, at.Z)),
                ],
            links.HasLevels && _model.HasInterference ? WeakSignals(region, senders, links) : null
        );
    }

    private static Crossing CrossingOf(int region, int home, (int Low, int High) span) =>
        (home < region ? Crossing.FromLower : Crossing.None)
        | (home > region ? Crossing.FromHigher : Crossing.None)
        | (home >= region && span.Low < region ? Crossing.ToLower : Crossing.None)
        | (home <= region && span.High > region ? Crossing.ToHigher : Crossing.None);

    /// <summary>For each sensor, the lowest and highest regions that its frames must reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Low, int High)[] SpansOf(LinkTable links)
    {
        if (_spans.Links == links)
            return _spans.Spans;
        var spans = new (int Low, int High)[links.Sensors];
        for (int sensor = 0; sensor < spans.Length; sensor++)
        {
            int low = _regionOf[sensor];
            int high = low;
            foreach (int listener in low == Sectors.NoRegion ? [] : links.Listeners(sensor))
            {
                if (_regionOf[listener] == Sectors.NoRegion)
                    continue;
                low = Math.Min(low, _regionOf[listener]);
                high = Math.Max(high, _regionOf[listener]);
            }

            spans[sensor] = (low, high);
        }

        _spans = (links, spans);
        return spans;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsWeak(LinkTable links, int sender, int index) =>
        links.HasLevels && _model.IsTooWeakToLock(links.Listeners(sender)[index], links.Level(sender, index));

    private WeakSignals WeakSignals(int region, int[] senders, LinkTable links)
    {
        var (listeners, _, levels) = BuildRows(region, senders, links, areWeak: true);
        return new WeakSignals(listeners, levels);
    }

    /// <summary>For each sender, the region's slots that get its weak signals, or those that get its others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (CsrRows Listeners, ImmutableArray<int> Prrs, ImmutableArray<int> Levels) BuildRows(
        int region,
        int[] senders,
        LinkTable links,
        bool areWeak
    )
    {
        // The sum is exact for one region, and close for several.
        int capacity = links.HasLevels ? 0 : senders.Sum(sender => links.Listeners(sender).Length);
        var starts = ImmutableArray.CreateBuilder<int>(senders.Length + 1);
        var slots = ImmutableArray.CreateBuilder<int>(capacity);
        var prrs = ImmutableArray.CreateBuilder<int>(links.HasLossyLinks ? capacity : 0);
        var levels = ImmutableArray.CreateBuilder<int>();
        starts.Add(0);
        foreach (int sender in senders)
        {
            Prefetch.Ends(
                links.Listeners(senders[Math.Min(starts.Count + LinkTable.PrefetchDistance, senders.Length - 1)])
            );
            ReadOnlySpan<int> listeners = links.Listeners(sender);
            for (int index = 0; index < listeners.Length; index++)
            {
                int listener = listeners[index];
                if (_regionOf[listener] != region || IsWeak(links, sender, index) != areWeak)
                    continue;
                slots.Add(_slotOf[listener]);
                if (links.HasLossyLinks && !areWeak)
                    prrs.Add(links.Prr(sender, index));
                if (links.HasLevels)
                    levels.Add(links.Level(sender, index));
            }

            starts.Add(slots.Count);
        }

        var rows = new CsrRows(starts.DrainToImmutable(), slots.DrainToImmutable());
        return (rows, prrs.DrainToImmutable(), levels.DrainToImmutable());
    }
}
