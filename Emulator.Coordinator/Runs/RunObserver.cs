using Emulator.Coordinator.Diagnosis;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Timelines;
using Emulator.Nodes.Radio.Tracing;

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

    public virtual void OnTransmission(in TracedTransmission row) { }

    public virtual void OnReception(in TracedReception row) { }

    public virtual void OnDelivery(in TracedDelivery row) { }

    /// <summary>Called for each broadcast that the run explains, some time after its deadline.</summary>
    public virtual void OnHistory(MissAnalysis analysis) { }

    /// <summary>The same for an interval of readings.</summary>
    public virtual void OnHistory(ReadingExplainer readings) { }

    public virtual void OnSensor(in SensorRow row) { }

    /// <summary>Called at every horizon, after the rows that became final there.</summary>
    public virtual void OnHorizon() { }

    /// <summary>Called last, if the run keeps a timeline.</summary>
    public virtual void OnTimeline(Timeline timeline) { }
}
