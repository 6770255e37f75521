using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Timelines;

namespace Emulator.Host.Results;

/// <summary>Holds a run's timeline until its result is safe on disk.</summary>
internal class TimelineObserver : RunObserver
{
    public Timeline? Timeline { get; private set; }

    public override void OnTimeline(Timeline timeline) => Timeline = timeline;
}
