using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Scenarios;

/// <summary>The choices of <c>traffic.until</c>.</summary>
public enum Until
{
    Partition,
    FirstDeath,
    Coverage,
    Broadcasts,
}

/// <summary>The choices of <c>traffic.pattern</c>.</summary>
public enum Pattern
{
    Broadcast,
    Collect,
}

/// <summary>The choices of <c>traffic.arrivals</c>.</summary>
public enum Arrivals
{
    Periodic,
    Poisson,
}

/// <summary>The <c>traffic</c> section of a scenario.</summary>
public sealed record TrafficSettings
{
    /// <summary>The largest value of <see cref="Broadcasts"/>.</summary>
    internal const int MaxRequestedBroadcasts = 1_000_000_000;

    /// <summary>Broadcast numbers are 32-bit integers, and a run looks two broadcasts ahead.</summary>
    internal const int MaxBroadcastNumber = int.MaxValue - 2;

    private const double Year = 365 * 86_400;

    /// <summary>No run goes past 100,000 years, so that no sum of times can overflow.</summary>
    private static readonly SimTime EndOfTime = SimTime.FromSeconds(100_000 * (long)Year);

    [Setting("One broadcast an interval for everyone, or one reading an interval from each origin for the source.")]
    public Pattern Pattern { get; init; }

    [Setting(
        "Who sends: source, all, a list of ids or {fraction: F}. The source, or all under `collect`, unless given."
    )]
    public Origins? Origins { get; init; }

    [Setting("Under `poisson` the gaps between broadcasts, or between an origin's readings, are exponential.")]
    public Arrivals Arrivals { get; init; }

    [Setting(
        "Broadcast k, or interval k of readings, starts at k times this. Under `poisson` it is the mean gap.",
        Above = 0,
        Max = Year
    )]
    public SimTime Interval { get; init; } = SimTime.FromSeconds(10);

    [Setting("The size of a broadcast's or a reading's payload.", Min = 0, Max = 1_000_000)]
    public int PayloadBytes { get; init; } = 32;

    [Setting("What ends the run. It is `broadcasts` when that key is given.")]
    public Until? Until { get; init; }

    [Setting("The most broadcasts, or intervals of readings, to send.", Min = 1, Max = MaxRequestedBroadcasts)]
    public int? Broadcasts { get; init; }

    [Setting(
        "The share of the initial sensors that counts as served, and that `until: coverage` asks for.",
        Above = 0,
        Max = 1
    )]
    public decimal Coverage { get; init; } = 1;

    [Setting("A later delivery does not count. Five intervals, unless given.", Above = 0, Max = 5 * Year)]
    public SimTime? Deadline { get; init; }

    [Setting("No broadcast or reading starts after this virtual time.", Above = 0, Max = 100_000 * Year)]
    public SimTime? MaxTime { get; init; }

    internal bool Collects => Pattern == Pattern.Collect;

    /// <summary>Whether the broadcasts' times are drawn. Intervals of readings are always regular.</summary>
    internal bool HasRandomGaps => !Collects && Arrivals == Arrivals.Poisson;

    /// <summary>What a protocol is asked to serve.</summary>
    internal TrafficPattern Demand
    {
        get
        {
            if (Collects)
                return TrafficPattern.Collect;
            return Origins is null || Origins == Origins.Source
                ? TrafficPattern.SourceBroadcast
                : TrafficPattern.Broadcast;
        }
    }

    /// <summary>What <see cref="Broadcasts"/> and the lifetimes count, in the singular.</summary>
    internal string Unit => Collects ? "interval" : "broadcast";

    /// <summary>The latest time at which a broadcast or an interval of readings may start.</summary>
    internal SimTime LastInjection =>
        SimTime.Max(SimTime.Zero, (MaxTime ?? EndOfTime) - (Collects ? Interval : SimTime.Zero));

    /// <summary>The most broadcasts that the scenario allows and has time for, if they are periodic.</summary>
    internal int MaxBroadcasts =>
        (int)Math.Min(LastInjection.Microseconds / Interval.Microseconds, Broadcasts ?? MaxBroadcastNumber);

    internal bool IsOpenEnded => Broadcasts is null && MaxTime is null;

    /// <summary>
    /// The warning for traffic that has stopped at <see cref="MaxBroadcasts"/> with its end condition unmet, or null if
    /// that is where <see cref="MaxTime"/> asked it to stop.
    /// </summary>
    internal string? LimitWarning()
    {
        const string Consequence = "A death or partition that would have come later is not in the result.";
        if (MaxBroadcasts == MaxBroadcastNumber)
        {
            return $"Traffic stopped at the limit of {MaxBroadcastNumber:N0} broadcasts. "
                + $"{Consequence} Lower energy.initial.";
        }

        if (MaxTime is not null)
            return null;
        return $"Traffic stopped after {MaxBroadcasts:N0} broadcasts, at the limit of 100,000 years of virtual time. "
            + $"{Consequence} Shorten traffic.interval.";
    }

    /// <summary>The number of sensors, the source included, that make up <see cref="Coverage"/> of these.</summary>
    internal int SensorsToServe(int sensors) => (int)Math.Ceiling(Coverage * sensors);

    /// <param name="stopsAtViolation">Whether a failed check ends the run, which may then never reach a limit.</param>
    internal TrafficSettings Resolve(bool stopsAtViolation)
    {
        if (Until == Scenarios.Until.Broadcasts && Broadcasts is null)
            throw new ScenarioException("traffic.until", "is `broadcasts`, so traffic.broadcasts must say how many.");
        if (Origins is { IsWellFormed: false })
            throw new ScenarioException("traffic.origins", "must be source, all, a list of ids or {fraction: F}.");
        if (Collects && Origins == Origins.Source)
        {
            throw new ScenarioException(
                "traffic.origins",
                "is `source`, but under `collect` the source is the sink, and makes no readings."
            );
        }

        bool mustSendAll = Until is null or Scenarios.Until.Broadcasts && MaxTime is null && !stopsAtViolation;
        if (mustSendAll && Broadcasts > MaxBroadcasts)
        {
            throw new ScenarioException(
                "traffic.broadcasts",
                $"is {Broadcasts:N0}, but only {MaxBroadcasts:N0} intervals of {Interval} fit in 100,000 years, "
                    + "the limit of virtual time. Lower it or traffic.interval."
            );
        }

        return this with
        {
            Until = Until ?? (Broadcasts is null ? Scenarios.Until.Partition : Scenarios.Until.Broadcasts),
            Origins = Origins ?? (Collects ? Origins.All : Origins.Source),
            Deadline = Deadline ?? Interval * 5,
        };
    }
}
