using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Scenarios;

/// <summary>The choices of <c>topology.generate</c>.</summary>
public enum Generator
{
    Uniform,
    Grid,
    Clusters,
}

internal enum TopologyFormat
{
    Positions,
    Edges,
}

/// <summary>The <c>topology</c> section of a scenario.</summary>
public sealed record TopologySettings
{
    internal const int MaxSensors = 5_000_000;

    /// <summary>Beyond this, in metres, a double cannot tell two places a micrometre apart.</summary>
    internal const double MaxDistance = 1e9;

    [Setting("How sensors are placed. A network is drawn again until the source can reach all of it.")]
    public Generator? Generate { get; init; }

    [Setting("How many sensors to place, the source included.", Min = 1, Max = MaxSensors)]
    public int? Nodes { get; init; }

    [Setting("The area's width in metres.", Min = 0, Max = MaxDistance)]
    public double? Width { get; init; }

    [Setting("The area's height in metres.", Min = 0, Max = MaxDistance)]
    public double? Height { get; init; }

    [Setting(
        "In place of width and height: a square in which uniformly placed sensors have this many neighbours "
            + "on average.",
        Above = 0
    )]
    public double? Degree { get; init; }

    [Setting("With `generate: clusters`, how many there are. Default: 5.", Min = 1, Max = MaxSensors)]
    public int? Clusters { get; init; }

    [Setting(
        "With `generate: clusters`, the standard deviation in metres around each centre. Default: the range.",
        Above = 0,
        Max = MaxDistance
    )]
    public double? Spread { get; init; }

    [Setting(
        "In place of `generate`: a table of positions or links, GeoJSON, GraphML, GML, NetJSON, node-link JSON, "
            + "a k7 trace, TOSSIM gains, a Cooja simulation or a movement file."
    )]
    internal string? File { get; init; }

    [Setting("Beside a `file` of links: positions for the map, `split` and `jam`, matched to the sensors by id.")]
    internal string? Positions { get; init; }

    [Setting("How to read `file`, where its content leaves that open.")]
    internal TopologyFormat? Format { get; init; }

    [Setting("With a `file` whose links differ by channel, the one to use. Default: the mean over them.", Min = 0)]
    internal int? Channel { get; init; }

    [Setting("`false` keeps the sensors still, although `file` describes movement.")]
    internal bool? FollowMovement { get; init; }

    [Setting("The radio range in metres. With `file` there is no default.", Above = 0, Max = MaxDistance)]
    public double? Range { get; init; }

    [Setting(
        "Above 0, each sensor draws its own range with this standard deviation, and links have a direction.",
        Min = 0,
        Max = MaxDistance
    )]
    public double RangeSd { get; init; }

    [Setting("A pair that delivers less than this share of its frames is no link.", Min = 0, Max = 1)]
    public double MinPdr { get; init; } = 0.1;

    [Setting("The id of the sensor where broadcasts start. Default: the first.")]
    public string? Source { get; init; }

    [Setting("In place of `source`: draw one from the seed.")]
    public bool RandomSource { get; init; }

    internal TopologySettings Resolve()
    {
        if (RandomSource)
            Refuse("topology.random_source", ("source", Source));
        if (File is not null)
        {
            Refuse("topology.file", ("generate", Generate), ("nodes", Nodes), ("width", Width), ("height", Height));
            Refuse("topology.file", ("degree", Degree), ("clusters", Clusters), ("spread", Spread));
            return this;
        }

        Generator generator = Generate ?? Generator.Uniform;
        string generated = $"`generate: {SettingText.Of(generator)}`";
        Refuse(generated, ("format", Format), ("positions", Positions));
        Refuse(generated, ("channel", Channel), ("follow_movement", FollowMovement));
        if (generator != Generator.Clusters)
            Refuse(generated, ("clusters", Clusters), ("spread", Spread));
        if (Degree is not null)
            Refuse("topology.degree", ("width", Width), ("height", Height));
        double range = Range ?? 35;
        return this with
        {
            Generate = generator,
            Nodes = Nodes ?? 300,
            Width = Degree is null ? Width ?? 200 : null,
            Height = Degree is null ? Height ?? 200 : null,
            Range = range,
            Clusters = generator == Generator.Clusters ? Clusters ?? 5 : null,
            Spread = generator == Generator.Clusters ? Spread ?? range : null,
        };
    }

    private static void Refuse(string rival, params ReadOnlySpan<(string Key, object? Value)> keys) =>
        ScenarioException.Refuse("topology", rival, keys);
}
