using System.Text.Json.Serialization;
using Emulator.Coordinator.Scenarios;

namespace Emulator.Coordinator.Timelines;

/// <summary>
/// The contents of <c>timeline.json.gz</c>: the history of a run, downsampled to a bounded size. A sensor is referred
/// to by its index in <see cref="Sensors"/>. The report's <c>types.js</c> describes the same shape.
/// </summary>
internal sealed record Timeline
{
    public const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;

    /// <summary>The run's digest, so that no report mixes two runs.</summary>
    public required string Digest { get; init; }

    public required bool IsInJoules { get; init; }

    public required decimal Coverage { get; init; }

    public required decimal IntervalS { get; init; }

    /// <summary>Whether each broadcast here stands for an interval of readings.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Collects { get; init; }

    /// <summary>The most broadcasts that any protocol could deliver to every sensor, where that is known.</summary>
    public double? Bound { get; init; }

    /// <summary>How many moments there would be if none were left out.</summary>
    public required long Horizons { get; init; }

    /// <summary>One sentence for each thing that was left out.</summary>
    public required IReadOnlyList<string> Thinning { get; init; }

    public required SensorColumns Sensors { get; init; }

    public required IReadOnlyList<Moment> Moments { get; init; }

    public required IReadOnlyList<BackboneTree> Backbones { get; init; }

    /// <summary>
    /// For each of the first violations, the index in <see cref="Backbones"/> of the backbone concerned.
    /// </summary>
    public required IReadOnlyList<int?> JudgedBackbones { get; init; }

    /// <summary>The link tables, starting with the initial one. Empty if even that is too large.</summary>
    public required IReadOnlyList<LinkRows> Links { get; init; }

    public required IReadOnlyList<Sample> Samples { get; init; }

    public required IReadOnlyList<DeliverySpan> Delivery { get; init; }

    /// <summary>The first broadcast that each backbone carried.</summary>
    public required IReadOnlyList<int> Builds { get; init; }

    /// <summary>The relays of each of <see cref="Builds"/>.</summary>
    public required IReadOnlyList<SomeSensors> BuildRelays { get; init; }

    /// <summary>Pairs of a latency in seconds and the share of deliveries that took at most that long.</summary>
    public required IReadOnlyList<double[]> LatencyCdf { get; init; }

    public required IReadOnlyList<FaultMark> Faults { get; init; }

    public required IReadOnlyList<EventMark> Events { get; init; }

    public required FrameTrace? Trace { get; init; }

    /// <summary>
    /// A smaller timeline: every other moment is dropped, and once only two are left, the links. Null if it cannot
    /// shrink.
    /// </summary>
    public Timeline? Thinner()
    {
        if (Moments.Count <= 2)
            return Links.Count == 0 ? null : WithoutLinks();

        Moment[] kept = [.. Moments.Where((_, index) => index % 2 == 0 || index == Moments.Count - 1)];
        List<int> trees = [.. kept.Select(moment => moment.Backbone).Concat(JudgedBackbones).OfType<int>().Distinct()];
        List<int> links = [.. kept.Select(moment => moment.Links).OfType<int>().Distinct()];
        return this with
        {
            Moments =
            [
                .. kept.Select(moment =>
                    moment with
                    {
                        Backbone = IndexIn(trees, moment.Backbone),
                        Links = IndexIn(links, moment.Links),
                    }
                ),
            ],
            Backbones = trees.ConvertAll(index => Backbones[index]),
            JudgedBackbones = [.. JudgedBackbones.Select(index => IndexIn(trees, index))],
            Links = links.ConvertAll(index => Links[index]),
        };

        static int? IndexIn(List<int> kept, int? old) => old is { } index ? kept.IndexOf(index) : null;
    }

    private Timeline WithoutLinks() =>
        this with
        {
            Moments = [.. Moments.Select(moment => moment with { Links = null })],
            Links = [],
            Thinning = [.. Thinning, "The links are too many to keep."],
        };
}

/// <summary>The fixed properties and final state of the sensors on the map, one array for each.</summary>
/// <param name="Ids">The user's names.</param>
/// <param name="Source">The index of the source.</param>
/// <param name="Start">Where they start.</param>
/// <param name="Z">Their heights, if those differ.</param>
/// <param name="IsLayout">Whether the positions come from a graph layout, because only links are known.</param>
/// <param name="Range">The distance within which sensors are linked, if nothing else decides that.</param>
/// <param name="DiedS">When each died.</param>
/// <param name="DataSent">The data frames that each sent.</param>
/// <param name="ControlSent">The control frames that each sent.</param>
/// <param name="Delivered">The broadcasts that each delivered in time.</param>
/// <param name="Missed">The other broadcasts that were meant for each.</param>
internal sealed record SensorColumns(
    string[] Ids,
    int Source,
    Places Start,
    double[]? Z,
    bool IsLayout,
    double? Range,
    decimal?[] DiedS,
    long[]? DataSent,
    long[]? ControlSent,
    int[]? Delivered,
    int[]? Missed
);

internal sealed record Places(double[] X, double[] Y);

/// <summary>
/// Every sensor just before <paramref name="TimeS"/>. <paramref name="States"/> are <see cref="SensorState"/>s.
/// </summary>
internal sealed record Moment(decimal TimeS, double[] Energy, byte[] States, Places? Places)
{
    /// <summary>An index into <see cref="Timeline.Backbones"/>.</summary>
    public int? Backbone { get; init; }

    /// <summary>An index into <see cref="Timeline.Links"/>, or null if this moment's links were left out.</summary>
    public int? Links { get; init; }
}

[Flags]
internal enum SensorState : byte
{
    None = 0,
    Dead = 1,
    Crashed = 2,
    OutOfReach = 4,
    LacksBroadcast = 8,
    CannotRelay = 16,
    TakesNoPart = 32,
}

/// <summary>A backbone, and the parent that each sensor declared for it, or -1.</summary>
internal sealed record BackboneTree(decimal SinceS, int[] Relays, int[] Parents);

/// <summary>
/// Adjacency lists. A two-way link is listed under its lower index, and a one-way link under its sender.
/// </summary>
internal sealed record LinkRows(int[][] BothWays, int[][] OneWay);

/// <summary>The whole network just before <paramref name="TimeS"/>. Frames are counted from the start.</summary>
internal sealed record Sample(
    decimal TimeS,
    int Broadcasts,
    int Alive,
    int Up,
    int Relays,
    double? LowestEnergy,
    double? MeanEnergy,
    long DataSent,
    long ControlSent
);

/// <summary>
/// The deliveries of consecutive broadcasts, and the lowest delivery ratio among them. The source is not counted.
/// </summary>
internal sealed record DeliverySpan(
    int First,
    int Last,
    long Wanted,
    long Reached,
    double? Worst,
    decimal? StartS = null
);

/// <summary>
/// A fault that began. <paramref name="Sensors"/> are some or all of the <paramref name="Hit"/> that it hit.
/// </summary>
internal sealed record FaultMark(
    int Number,
    string Kind,
    decimal StartS,
    decimal? EndS,
    int Hit,
    int[] Sensors,
    JamArea? Jam,
    SplitLine? Split,
    int[][]? Cut,
    string? Amount,
    int? Occurrence
);

/// <summary>
/// A line of <c>events.jsonl</c>. <paramref name="Sensors"/> are some or all of the <paramref name="Named"/> in it.
/// </summary>
internal sealed record EventMark(decimal TimeS, string Event, int Named, int[] Sensors, string? Message)
{
    /// <summary>For a partition, the sensors whose batteries have caused it.</summary>
    public SomeSensors? Blockers { get; init; }
}

/// <summary>Some or all of <paramref name="Count"/> sensors.</summary>
internal sealed record SomeSensors(int Count, int[] Sensors);

/// <summary>The first frames that reached anyone, and the roles that were declared meanwhile.</summary>
internal sealed record FrameTrace(IReadOnlyList<HeardFrame> Frames, IReadOnlyList<DeclaredRole> Roles);

/// <summary>A frame and the sensors that heard or missed it, the first of them at <paramref name="TimeUs"/>.</summary>
internal sealed record HeardFrame(long TimeUs, int Sender, string Kind, int Bytes, string Content, List<int> Receivers)
{
    public List<int>? Lost { get; set; }

    public List<int>? Collided { get; set; }
}

/// <summary>
/// A role that a sensor declared. An entry with no <paramref name="Sensor"/> marks a new election, which ends all
/// roles.
/// </summary>
internal sealed record DeclaredRole(long TimeUs, int? Sensor, bool IsRelay, int Parent);
