using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;

namespace Emulator.Coordinator.Metrics;

/// <summary>How many sensors are in each state. All three counts include the source.</summary>
/// <param name="Initial">Those that the source could reach at the start.</param>
/// <param name="Alive">Those of them that are not dead.</param>
/// <param name="Reachable">Those of them that spent batteries have not cut off from the source.</param>
internal readonly record struct Population(int Initial, int Alive, int Reachable)
{
    public bool IsPartitioned => Alive == 1 || Reachable < Alive;
}

/// <summary>
/// When a network's life is over. Runs and planners stop by the same rule, so that their figures compare.
/// </summary>
internal static class StopCondition
{
    /// <summary>Why no more is sent after <paramref name="sent"/> broadcasts, or null to go on.</summary>
    public static Ending? Evaluate(TrafficSettings traffic, Population population, int sent) =>
        traffic.Until switch
        {
            Until.Partition when population.IsPartitioned => Ending.Partition,
            Until.FirstDeath when population.Alive < population.Initial => Ending.FirstDeath,
            Until.Coverage when population.Reachable < traffic.SensorsToServe(population.Initial) => Ending.Coverage,

            // With the source cut off from everyone, what the scenario waits for can never come.
            not Until.Broadcasts when population.Reachable == 1 => Ending.Partition,
            _ when sent >= traffic.Broadcasts => Ending.Broadcasts,
            _ when sent >= traffic.MaxBroadcasts => Ending.MaxTime,
            _ => null,
        };
}
