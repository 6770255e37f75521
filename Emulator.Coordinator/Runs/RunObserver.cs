using Emulator.Coordinator.Results;
using Emulator.Coordinator.Timelines;
using Emulator.Nodes.Messages;

namespace Emulator.Coordinator.Runs;

/// <summary>
/// Receives a run's rows as they become final, each once and in order, so that a long run needs no more memory than a
/// short one. Calls never overlap. This base class discards the rows.
/// </summary>
internal class RunObserver
{
    public virtual void OnBroadcast(in BroadcastRow row) { }

    public virtual void OnBackbone(BackboneRow row) { }

    public virtual void OnEvent(EventRow row) { }

    public virtual void OnFrame(in TracedReception row) { }

    public virtual void OnSensor(in SensorRow row) { }

    /// <summary>Called at every horizon, after the rows that became final there.</summary>
    public virtual void OnHorizon() { }

    /// <summary>Called last, if the run keeps a timeline.</summary>
    public virtual void OnTimeline(Timeline timeline) { }
}
