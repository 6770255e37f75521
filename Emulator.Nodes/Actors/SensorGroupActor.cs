using Akka.Actor;
using Emulator.Nodes.Actors.FastPath;
using Emulator.Nodes.Messages;

namespace Emulator.Nodes.Actors;

/// <summary>
/// The parent of up to 128 of a region's sensors, because Akka slows down when one actor has many children.
/// </summary>
internal sealed class SensorGroupActor(RegionRunner region, SensorDispatcher dispatcher) : UntypedActor
{
    private const int MaxSensors = 128;

    protected override void PreStart()
    {
        Props sensor = dispatcher == SensorDispatcher.Inline ? InlineSensorActor.Props : SensorActor.Props;
        region.AddSensors(MaxSensors, () => Context.ActorOf(sensor));
        Context.Parent.Tell(new Spawned());
    }

    protected override void OnReceive(object message) => Unhandled(message);

    /// <summary>A restarted sensor would have lost its state, and the run would go on to a wrong result.</summary>
    protected override SupervisorStrategy SupervisorStrategy() => Supervision.Escalate;

    /// <summary>The group has created its sensors, and no longer touches the region.</summary>
    internal sealed record Spawned;
}
