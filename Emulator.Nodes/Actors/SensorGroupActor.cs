using Akka.Actor;

namespace Emulator.Nodes.Actors;

/// <summary>The parent of some of a region's sensors. Akka slows down as one actor's children grow in number.</summary>
internal sealed class SensorGroupActor(RegionRunner region) : UntypedActor
{
    private const int Size = 1000;

    protected override void PreStart()
    {
        region.AddSensors(Size, () => Context.ActorOf(SensorActor.Props));
        Context.Parent.Tell(new Spawned());
    }

    protected override void OnReceive(object message) => Unhandled(message);

    /// <summary>A restarted sensor would have forgotten its state, and the run would go on to a wrong number.</summary>
    protected override SupervisorStrategy SupervisorStrategy() => Supervision.Escalate;

    /// <summary>The group has finished with the region that it was lent.</summary>
    internal sealed record Spawned;
}
