using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Timelines;
using Emulator.Coordinator.Traffic;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Runs;

/// <summary>Passes each final row to the run's observer, and to its timeline if it keeps one.</summary>
internal sealed class RowPublisher(
    RunObserver observer,
    TimelineRecorder? timeline,
    DeliveryTracker broadcasts,
    InjectionSchedule schedule
)
{
    private readonly List<EventRow> _deferred = [];

    /// <summary>It is replaced when a replay has caught up with what was reported before.</summary>
    public RunObserver Observer { get; set; } = observer;

    public TimelineRecorder? Timeline => timeline;

    /// <summary>Holds an event back until the regions have reported its time, which they may never reach.</summary>
    public void Defer(
        SimTime time,
        string name,
        IReadOnlyList<string> sensors,
        string? message = null,
        int? fault = null
    ) => _deferred.Add(new EventRow(time.Seconds, broadcasts.Sent, name, sensors, message) { Fault = fault });

    public void PublishDeferred()
    {
        _deferred.ForEach(Publish);
        _deferred.Clear();
    }

    public void Publish(SimTime time, string name, IReadOnlyList<string> sensors, string? message = null) =>
        Publish(new EventRow(time.Seconds, broadcasts.Sent, name, sensors, message));

    /// <summary>Publishes an event but leaves it out of the timeline, which shows backbones in its own way.</summary>
    public void Log(SimTime time, string name, IReadOnlyList<string> sensors, string? message = null) =>
        Observer.OnEvent(new EventRow(time.Seconds, broadcasts.Sent, name, sensors, message));

    public void Publish(SimTime time, Violation violation)
    {
        string message = $"{violation.Check}: {violation.Message}";

        // A broadcast is judged after its deadline, by when later ones have been sent.
        int sentByThen = (int)Math.Min(broadcasts.Sent, schedule.CountUpTo(time));
        Observer.OnEvent(new EventRow(time.Seconds, sentByThen, "violation", violation.Sensors, message));
        timeline?.Add(violation);
    }

    public void Publish(BackboneRow row)
    {
        Observer.OnBackbone(row);
        timeline?.Add(row);
    }

    public void Publish(in ClosedBroadcast broadcast)
    {
        Observer.OnBroadcast(broadcast.Row);
        timeline?.Add(broadcast);
    }

    private void Publish(EventRow row)
    {
        Observer.OnEvent(row);
        timeline?.Add(row);
    }
}
