using System.Collections.Frozen;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Topologies.Deployments;

/// <summary>The sensors, by index, as a file or a generator gives them.</summary>
/// <param name="Ids">The user's name for each sensor.</param>
/// <param name="Positions">Each sensor's starting position, or null if only the links are known.</param>
/// <param name="Batteries">Each sensor's initial energy, if a file gives it.</param>
internal sealed record Deployment(string[] Ids, Position[]? Positions, decimal[]? Batteries = null)
{
    /// <summary>Each sensor's range, if a file gives it.</summary>
    public double[]? Ranges { get; init; }

    /// <summary>The sensors whose entry in <see cref="Batteries"/> the file left empty.</summary>
    public IReadOnlySet<int> WithoutBattery { get; init; } = FrozenSet<int>.Empty;

    /// <summary>The sensors whose entry in <see cref="Ranges"/> the file left empty.</summary>
    public IReadOnlySet<int> WithoutRange { get; init; } = FrozenSet<int>.Empty;

    /// <summary>The common range that the file gives. A scenario's range overrides it.</summary>
    public double? Range { get; init; }

    /// <summary>The rule by which a Cooja simulation links its motes.</summary>
    public CoojaMedium? Medium { get; init; }

    /// <summary>Whether a listed link that is too weak to be a link still causes collisions.</summary>
    public bool WeakLinksInterfere { get; init; }

    /// <summary>Links that the file lists, in place of those that the positions would give.</summary>
    public IReadOnlyList<(int From, int To, double Probability)>? MeasuredLinks { get; init; }

    /// <summary>Each pair's measured gain: the received power in dBm of a frame sent at 0 dBm.</summary>
    public IReadOnlyList<(int From, int To, double GainDb)>? Gains { get; init; }

    /// <summary>Each sensor's noise floor, where a file gives it.</summary>
    public double?[]? NoiseDbm { get; init; }

    /// <summary>The one power at which the gains were measured. A scenario's power overrides it.</summary>
    public double? TxPowerDbm { get; init; }

    /// <summary>With <c>radio.follow_trace</c>, what replaces the gains, or else the links, at each time.</summary>
    public LinkTrace? Trace { get; init; }

    /// <summary>Whether the file gives each link a probability. If it does not, every link is lossless.</summary>
    public bool HasProbabilities { get; init; }

    /// <summary>
    /// Whether the file describes a radio that can lose frames, even if every link's probability is 1.
    /// </summary>
    public bool HasLossyRadio => HasLossyMedium || (HasProbabilities && MeasuredLinks is not null);

    public bool HasLossyMedium => Medium is { IsLossy: true };

    /// <summary>Returns the deployment with the links or gains that its trace has at a time.</summary>
    public Deployment At(SimTime now) =>
        this switch
        {
            { Trace: null } => this,
            { Gains: null } => this with { MeasuredLinks = Trace.At(now) },
            _ => this with { Gains = Trace.At(now) },
        };

    /// <summary>Returns the deployment of only some of the sensors, without any trace.</summary>
    /// <param name="sensors">The sensors to keep, in order of index.</param>
    /// <param name="rangeOf">Gives each sensor's range, or is null if they share one.</param>
    public Deployment Subset(int[] sensors, Func<int, double>? rangeOf) =>
        new(Pick(Ids, sensors)!, Pick(Positions, sensors), Pick(Batteries, sensors))
        {
            Range = Range,
            Medium = Medium,
            WeakLinksInterfere = WeakLinksInterfere,
            HasProbabilities = HasProbabilities,
            Ranges = rangeOf is null ? null : [.. sensors.Select(rangeOf)],
            MeasuredLinks = Among(MeasuredLinks, sensors),
            Gains = Among(Gains, sensors),
            NoiseDbm = Pick(NoiseDbm, sensors),
            TxPowerDbm = TxPowerDbm,
        };

    private static (int From, int To, double Value)[]? Among(
        IEnumerable<(int From, int To, double Value)>? pairs,
        int[] sensors
    ) =>
        pairs
            ?.Select(pair =>
                (From: Array.BinarySearch(sensors, pair.From), To: Array.BinarySearch(sensors, pair.To), pair.Value)
            )
            .Where(pair => pair is { From: >= 0, To: >= 0 })
            .ToArray();

    private static T[]? Pick<T>(T[]? all, int[] sensors) =>
        all is null ? null : Array.ConvertAll(sensors, sensor => all[sensor]);
}
