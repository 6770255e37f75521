using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;

namespace Emulator.Coordinator.Metrics;

/// <summary>How many sensors are in each state. All three counts include the source.</summary>
/// <param name="Initial">The sensors that take part.</param>
/// <param name="Alive">The initial sensors that are not dead.</param>
/// <param name="Reachable">The living sensors that empty batteries have not cut off from the source.</param>
internal readonly record struct Population(int Initial, int Alive, int Reachable)
{
    public bool IsPartitioned => Alive == 1 || Reachable < Alive;
}

/// <summary>Decides when traffic stops. Runs and planners share it, so that their lifetimes can be compared.</summary>
internal static class StopCondition
{
    /// <summary>Returns why traffic stops after <paramref name="sent"/> broadcasts, or null if it goes on.</summary>
    /// <param name="traffic">The traffic section.</param>
    /// <param name="population">The sensors now.</param>
    /// <param name="sent">How many broadcasts have been sent.</param>
    /// <param name="isOutOfTime">Whether the next broadcast would be too late. By default they are periodic.</param>
    public static Ending? Evaluate(
        TrafficSettings traffic,
        Population population,
        int sent,
        bool? isOutOfTime = null
    ) =>
        traffic.Until switch
        {
            Until.Partition when population.IsPartitioned => Ending.Partition,
            Until.FirstDeath when population.Alive < population.Initial => Ending.FirstDeath,
            Until.Coverage when population.Reachable < traffic.SensorsToServe(population.Initial) => Ending.Coverage,

            // Once the source is cut off from everyone, no other condition can come true.
            not Until.Broadcasts when population.Reachable == 1 => Ending.Partition,
            _ when sent >= traffic.Broadcasts => Ending.Broadcasts,
            _ when isOutOfTime ?? sent >= traffic.MaxBroadcasts => Ending.MaxTime,
            _ => null,
        };
}
