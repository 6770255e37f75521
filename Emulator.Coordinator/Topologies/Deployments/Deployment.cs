namespace Emulator.Coordinator.Topologies.Deployments;

/// <summary>The sensors, by index, as a file or a generator gives them.</summary>
/// <param name="Ids">The user's names for them.</param>
/// <param name="Positions">Where they start, unless only their links are known.</param>
/// <param name="Batteries">Their own initial energy, where a file gives it.</param>
internal sealed record Deployment(string[] Ids, Position[]? Positions, decimal[]? Batteries = null)
{
    /// <summary>Their own ranges, where a file gives them.</summary>
    public double[]? Ranges { get; init; }

    /// <summary>The range that the file gives, which a scenario's own overrides.</summary>
    public double? Range { get; init; }

    public SuccessRatios? Success { get; init; }

    /// <summary>Links that the file lists, in place of those that the positions would give.</summary>
    public IReadOnlyList<(int From, int To, double Probability)>? MeasuredLinks { get; init; }

    /// <summary>
    /// Whether the file gives those links probabilities. If not, they are a graph with a perfect radio.
    /// </summary>
    public bool HasProbabilities { get; init; }

    /// <summary>
    /// Whether the file describes a kind of radio that loses frames, whatever the values of single links.
    /// </summary>
    public bool HasLossyRadio => Success is not null || (HasProbabilities && MeasuredLinks is not null);

    /// <summary>These sensors alone, given in order of index.</summary>
    /// <param name="sensors">Those to keep.</param>
    /// <param name="rangeOf">Their own ranges, if they are to have any.</param>
    public Deployment Subset(int[] sensors, Func<int, double>? rangeOf) =>
        new(Pick(Ids, sensors)!, Pick(Positions, sensors), Pick(Batteries, sensors))
        {
            Range = Range,
            Success = Success,
            HasProbabilities = HasProbabilities,
            Ranges = rangeOf is null ? null : [.. sensors.Select(rangeOf)],
            MeasuredLinks = MeasuredLinks
                ?.Select(link =>
                    (
                        From: Array.BinarySearch(sensors, link.From),
                        To: Array.BinarySearch(sensors, link.To),
                        link.Probability
                    )
                )
                .Where(link => link is { From: >= 0, To: >= 0 })
                .ToArray(),
        };

    private static T[]? Pick<T>(T[]? all, int[] sensors) =>
        all is null ? null : Array.ConvertAll(sensors, sensor => all[sensor]);
}

/// <summary>Cooja's lossy unit disk, on which reception falls off with the square of the distance.</summary>
internal sealed record SuccessRatios(double Transmit, double ReceiveAtRange)
{
    public double Probability(double squaredDistanceInRanges) =>
        Transmit * (1 - (squaredDistanceInRanges * (1 - ReceiveAtRange)));
}
