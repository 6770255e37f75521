using System.Buffers;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Emulator.Nodes.Collections;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Coordinator.Topologies.Graphs;

/// <summary>
/// A directed link. Its packet reception ratio (PRR) is scaled to an integer, as in <see cref="RegionLinks"/>.
/// </summary>
internal readonly record struct Link(int From, int To, int Prr);

/// <summary>The directed graph of who hears whom at one moment. Sensors are known by index.</summary>
/// <param name="rows">Each sensor's listeners, in order of index.</param>
/// <param name="prrs">
/// Each link's packet reception ratio, in the order of the rows. It is empty if every link is lossless.
/// </param>
/// <param name="isSymmetric">True only if every link is known to go both ways.</param>
/// <param name="levels">Under the SINR model, each signal's <see cref="LinkState.Level"/>.</param>
internal sealed class LinkTable(
    CsrRows rows,
    ImmutableArray<int> prrs,
    bool isSymmetric,
    ImmutableArray<int> levels = default
)
{
    /// <summary>The layer of a sensor that cannot be reached.</summary>
    public const int NoLayer = -1;

    /// <summary>How many rows ahead to prefetch, in a pass that does not take them in order.</summary>
    public const int PrefetchDistance = 8;

    private LinkTable? _twoWay;

    public int Sensors => rows.Starts.Length - 1;

    public bool HasLossyLinks => !prrs.IsEmpty;

    public bool HasLevels => !levels.IsDefault;

    /// <summary>The number of sensor pairs with a link in either direction.</summary>
    public long Pairs => rows.Items.Length - (TwoWay.DirectedLinks / 2);

    public long OneWayPairs => rows.Items.Length - TwoWay.DirectedLinks;

    /// <summary>The links that go both ways, which are all that a backbone can use.</summary>
    public LinkTable TwoWay =>
        isSymmetric ? this : _twoWay ??= Rewrite((from, to, prr) => Has(to, from) ? prr : null, isSymmetric: true);

    private long DirectedLinks => rows.Items.Length;

    /// <summary>Builds a table from links in any order, each given once.</summary>
    public static LinkTable Of(int sensors, IEnumerable<Link> links)
    {
        Link[] sorted = [.. links.OrderBy(link => (link.From, link.To))];
        int[] starts = new int[sensors + 1];
        foreach (Link link in sorted)
            starts[link.From + 1]++;
        for (int sensor = 0; sensor < sensors; sensor++)
            starts[sensor + 1] += starts[sensor];
        bool areLossless = Array.TrueForAll(sorted, link => link.Prr == RegionLinks.PrrScale);
        return new LinkTable(
            new CsrRows([.. starts], [.. sorted.Select(link => link.To)]),
            areLossless ? [] : [.. sorted.Select(link => link.Prr)],
            isSymmetric: false
        );
    }

    /// <summary>Builds a table of signals from each sensor's listeners, in order of index.</summary>
    public static LinkTable OfLevels((int To, int Level)[][] rows)
    {
        int[] starts = new int[rows.Length + 1];
        for (int sensor = 0; sensor < rows.Length; sensor++)
            starts[sensor + 1] = starts[sensor] + rows[sensor].Length;
        var items = ImmutableArray.CreateBuilder<int>(starts[^1]);
        var levels = ImmutableArray.CreateBuilder<int>(starts[^1]);
        foreach ((int to, int level) in rows.SelectMany(row => row))
        {
            items.Add(to);
            levels.Add(level);
        }

        return new LinkTable(new CsrRows([.. starts], items.MoveToImmutable()), [], false, levels.MoveToImmutable());
    }

    /// <summary>The sensors that hear this one, in order of index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Listeners(int sensor) => rows[sensor];

    /// <summary>The packet reception ratio of the link to a sensor's n-th listener.</summary>
    public int Prr(int sensor, int listener) =>
        prrs.IsEmpty ? RegionLinks.PrrScale : prrs[rows.Starts[sensor] + listener];

    /// <summary>The level of the signal at a sensor's n-th listener.</summary>
    public int Level(int sensor, int listener) => levels[rows.Starts[sensor] + listener];

    /// <summary>Copies a table of signals with a new level for each. A level of null removes the signal.</summary>
    public LinkTable RewriteLevels(Func<int, int, int, int?> levelOf)
    {
        var rewritten = new (int To, int Level)[Sensors][];
        var row = new List<(int To, int Level)>();
        for (int from = 0; from < Sensors; from++)
        {
            row.Clear();
            ReadOnlySpan<int> listeners = rows[from];
            for (int i = 0; i < listeners.Length; i++)
            {
                if (levelOf(from, listeners[i], Level(from, i)) is { } level)
                    row.Add((listeners[i], level));
            }

            rewritten[from] = [.. row];
        }

        return OfLevels(rewritten);
    }

    /// <summary>Makes links of a table of signals, with a reception ratio or null for each level.</summary>
    public LinkTable LevelsToPrrs(Func<int, int, int, int?> prrOf) => new LinkTable(rows, levels, false).Rewrite(prrOf);

    public bool Has(int from, int to) => rows[from].BinarySearch(to) >= 0;

    /// <summary>Keeps the links that deliver at least this fraction of their frames.</summary>
    public LinkTable WithMinPdr(double pdr)
    {
        double minPrr = Math.Round(pdr * RegionLinks.PrrScale);
        return HasLossyLinks || pdr > 1 ? Rewrite((_, _, prr) => prr >= minPrr ? prr : null) : this;
    }

    /// <summary>Copies the table with a new reception ratio for each link. A ratio of null removes the link.</summary>
    public LinkTable Rewrite(Func<int, int, int, int?> prrOf, bool isSymmetric = false)
    {
        var starts = ImmutableArray.CreateBuilder<int>();
        var items = ImmutableArray.CreateBuilder<int>();
        var kept = ImmutableArray.CreateBuilder<int>();
        var keptLevels = HasLevels ? ImmutableArray.CreateBuilder<int>() : null;
        bool areLossless = true;
        for (int from = 0; from < Sensors; from++)
        {
            starts.Add(items.Count);
            ReadOnlySpan<int> listeners = rows[from];
            for (int i = 0; i < listeners.Length; i++)
            {
                if (prrOf(from, listeners[i], Prr(from, i)) is not { } prr)
                    continue;
                items.Add(listeners[i]);
                kept.Add(prr);
                keptLevels?.Add(Level(from, i));
                areLossless &= prr == RegionLinks.PrrScale;
            }
        }

        starts.Add(items.Count);
        return new LinkTable(
            new CsrRows(starts.DrainToImmutable(), items.DrainToImmutable()),
            areLossless ? [] : kept.DrainToImmutable(),
            isSymmetric,
            keptLevels?.DrainToImmutable() ?? default
        );
    }

    /// <summary>
    /// Reverses every link, so that a sensor's listeners are those that it hears. Reception ratios are dropped.
    /// </summary>
    public LinkTable Reversed()
    {
        if (isSymmetric)
            return new LinkTable(rows, [], isSymmetric);
        int[] starts = new int[Sensors + 1];
        foreach (int listener in rows.Items)
            starts[listener + 1]++;
        for (int sensor = 0; sensor < Sensors; sensor++)
            starts[sensor + 1] += starts[sensor];
        var next = starts[..];
        var items = new int[rows.Items.Length];
        for (int sensor = 0; sensor < Sensors; sensor++)
        {
            foreach (int listener in rows[sensor])
                items[next[listener]++] = sensor;
        }

        return new LinkTable(new CsrRows([.. starts], [.. items]), [], isSymmetric);
    }

    public bool HasSameLinksAs(LinkTable other) =>
        Enumerable.Range(0, Sensors).All(sensor => rows[sensor].SequenceEqual(other.Listeners(sensor)));

    /// <summary>
    /// Breadth-first search. Returns the hops from <paramref name="source"/> to each sensor that exists, along paths
    /// whose inner sensors all forward.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Layers(int source, Func<int, bool> exists, Func<int, bool> forwards)
    {
        int[] layers = new int[Sensors];
        Array.Fill(layers, NoLayer);
        int[] queue = ArrayPool<int>.Shared.Rent(Sensors);
        queue[0] = source;
        layers[source] = 0;
        for (int head = 0, tail = 1; head < tail; head++)
        {
            int sensor = queue[head];
            Prefetch.Ends(rows[queue[Math.Min(head + PrefetchDistance, tail - 1)]]);
            foreach (int listener in rows[sensor])
            {
                if (layers[listener] != NoLayer || !exists(listener))
                    continue;
                layers[listener] = layers[sensor] + 1;
                if (forwards(listener))
                    queue[tail++] = listener;
            }
        }

        ArrayPool<int>.Shared.Return(queue);
        return layers;
    }

    /// <summary>The weakly connected components.</summary>
    public UnionFind Components()
    {
        var components = new UnionFind(Sensors);
        for (int sensor = 0; sensor < Sensors; sensor++)
        {
            foreach (int listener in rows[sensor])
                components.Union(sensor, listener);
        }

        return components;
    }
}
