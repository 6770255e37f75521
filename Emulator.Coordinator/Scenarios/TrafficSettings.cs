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

/// <summary>The <c>traffic</c> section of a scenario.</summary>
public sealed record TrafficSettings
{
    private const double Year = 365 * 86_400;

    /// <summary>No run goes past 100,000 years, so that no sum of times can overflow.</summary>
    private static readonly SimTime EndOfTime = SimTime.FromSeconds(100_000 * (long)Year);

    [Setting("Broadcast k, counted from 1, is injected at k times this.", Above = 0, Max = Year)]
    public SimTime Interval { get; init; } = SimTime.FromSeconds(10);

    [Setting("The size of a broadcast's payload.", Min = 0, Max = 1_000_000)]
    public int PayloadBytes { get; init; } = 32;

    [Setting("What ends the run. It is `broadcasts` when that key is given.")]
    public Until? Until { get; init; }

    [Setting("The most broadcasts to send.", Min = 1, Max = 1_000_000_000)]
    public int? Broadcasts { get; init; }

    [Setting(
        "The share of the initial sensors that counts as served, and that `until: coverage` asks for.",
        Above = 0,
        Max = 1
    )]
    public decimal Coverage { get; init; } = 1;

    [Setting("A later delivery does not count. Five intervals, unless given.", Above = 0, Max = 5 * Year)]
    public SimTime? Deadline { get; init; }

    [Setting("No broadcast is injected after this virtual time.", Above = 0, Max = 100_000 * Year)]
    public SimTime? MaxTime { get; init; }

    /// <summary>The most broadcasts that the scenario allows and has time for.</summary>
    internal int MaxBroadcasts =>
        (int)Math.Min((MaxTime ?? EndOfTime).Microseconds / Interval.Microseconds, Broadcasts ?? int.MaxValue - 2);

    internal bool IsOpenEnded => Broadcasts is null && MaxTime is null;

    /// <summary>The number of sensors, the source included, that make up <see cref="Coverage"/> of these.</summary>
    internal int SensorsToServe(int sensors) => (int)Math.Ceiling(Coverage * sensors);

    internal TrafficSettings Resolve()
    {
        if (Until == Scenarios.Until.Broadcasts && Broadcasts is null)
            throw new ScenarioException("traffic.until", "is `broadcasts`, so traffic.broadcasts must say how many.");
        return this with
        {
            Until = Until ?? (Broadcasts is null ? Scenarios.Until.Partition : Scenarios.Until.Broadcasts),
            Deadline = Deadline ?? Interval * 5,
        };
    }
}
