using System.Collections.Immutable;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Graphs;
using Emulator.Coordinator.Topologies.Propagation;
using Emulator.Nodes.Api;
using Emulator.Nodes.Collections;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Coordinator.Partitioning;

/// <summary>
/// Partitions each BFS layer into equal angular sectors around the source, one for each region. Broadcasts and
/// elections spread layer by layer, so all regions have the same work in a window, and borders are short. A region's
/// slots are in layer order too, so the sensors that are active together lie together in memory.
/// </summary>
internal sealed class RegionSplit
{
    /// <summary>The region of a sensor that takes no part.</summary>
    private const int NoRegion = -1;

    private readonly LinkModel _model;
    private readonly List<int>[] _sensors;
    private readonly int[] _regionOf;
    private readonly int[] _slotOf;

    public RegionSplit(Network network, int regions)
    {
        _model = network.Model;
        _sensors = [.. Enumerable.Range(0, regions).Select(_ => new List<int>())];
        _regionOf = [.. Enumerable.Repeat(NoRegion, network.Count)];
        _slotOf = new int[network.Count];
        int assigned = 0;
        foreach (int[] ring in Rings.Of(network))
        {
            for (int region = 0, index = 0; region < regions; region++)
            {
                // Regions take turns at getting a layer's remainder, so their sizes differ by one at most.
                int quota = (assigned + ring.Length + regions - 1 - region) / regions;
                for (; _sensors[region].Count < quota; index++)
                {
                    _regionOf[ring[index]] = region;
                    _slotOf[ring[index]] = _sensors[region].Count;
                    _sensors[region].Add(ring[index]);
                }
            }

            assigned += ring.Length;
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
        int[] halo =
        [
            .. Enumerable
                .Range(0, links.Sensors)
                .Where(sensor => _regionOf[sensor] != region && _regionOf[sensor] != NoRegion && Reaches(sensor)),
        ];
        var prrs = ImmutableArray.CreateBuilder<int>();
        var levels = ImmutableArray.CreateBuilder<int>();
        int[] senders = [.. _sensors[region], .. halo];
        CsrRows listeners = BuildRows(senders, links, (sender, index, listener, row) =>
        {
            if (_regionOf[listener] != region || IsWeak(links, sender, index))
                return;
            row.Add(_slotOf[listener]);
            if (links.HasLossyLinks)
                prrs.Add(links.Prr(sender, index));
            if (links.HasLevels)
                levels.Add(links.Level(sender, index));
        });
        CsrRows otherRegions = BuildRows(_sensors[region], links, (_, _, listener, row) =>
        {
            if (_regionOf[listener] != region && _regionOf[listener] != NoRegion && !row.Contains(_regionOf[listener]))
                row.Add(_regionOf[listener]);
        });
        return new RegionLinks(
            [.. halo.Select(sensor => new SensorId(sensor))],
            listeners,
            otherRegions,
            prrs.DrainToImmutable(),
            levels.DrainToImmutable(),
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

        bool Reaches(int sensor)
        {
            foreach (int listener in links.Listeners(sensor))
            {
                if (_regionOf[listener] == region)
                    return true;
            }

            return false;
        }
    }

    private bool IsWeak(LinkTable links, int sender, int index) =>
        links.HasLevels && _model.IsTooWeakToLock(links.Listeners(sender)[index], links.Level(sender, index));

    private WeakSignals WeakSignals(int region, int[] senders, LinkTable links)
    {
        var levels = ImmutableArray.CreateBuilder<int>();
        CsrRows listeners = BuildRows(senders, links, (sender, index, listener, row) =>
        {
            if (_regionOf[listener] != region || !IsWeak(links, sender, index))
                return;
            row.Add(_slotOf[listener]);
            levels.Add(links.Level(sender, index));
        });
        return new WeakSignals(listeners, levels.DrainToImmutable());
    }

    private static CsrRows BuildRows(
        IEnumerable<int> senders,
        LinkTable links,
        Action<int, int, int, List<int>> addListener
    )
    {
        var starts = ImmutableArray.CreateBuilder<int>();
        var items = ImmutableArray.CreateBuilder<int>();
        var row = new List<int>();
        starts.Add(0);
        foreach (int sender in senders)
        {
            row.Clear();
            ReadOnlySpan<int> listeners = links.Listeners(sender);
            for (int index = 0; index < listeners.Length; index++)
                addListener(sender, index, listeners[index], row);
            items.AddRange(row);
            starts.Add(items.Count);
        }

        return new CsrRows(starts.DrainToImmutable(), items.DrainToImmutable());
    }
}
