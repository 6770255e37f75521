using Akka.Actor;
using Emulator.Coordinator.Results;

namespace Emulator.Coordinator.Runs;

/// <summary>Where a run is executed and who observes it. Nothing here can change its result.</summary>
/// <param name="Placement">The actor that finds room for the regions, such as <see cref="LocalPlacement"/>.</param>
internal sealed record RunHost(Props Placement)
{
    public RunObserver Observer { get; init; } = new();

    public RunClock Clock { get; init; } = new();

    /// <summary>Called at every horizon.</summary>
    public Action<RunProgress>? Progress { get; init; }
}
