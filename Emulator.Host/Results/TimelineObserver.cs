using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Timelines;

namespace Emulator.Host.Results;

/// <summary>Keeps a run's timeline, so that it can be written after the result.</summary>
internal class TimelineObserver : RunObserver
{
    public Timeline? Timeline { get; private set; }

    public override void OnTimeline(Timeline timeline) => Timeline = timeline;
}
