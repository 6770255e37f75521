using Akka.Actor;
using Emulator.Nodes.Sensors;

namespace Emulator.Nodes.Actors.FastPath;

/// <summary>A <c>SensorActor</c> that runs on <see cref="InlineDispatcher"/>, which is the default.</summary>
internal sealed class InlineSensorActor : UntypedActor
{
    private SensorEventLoop? _eventLoop;

    public static Props Props { get; } =
        Props.CreateBy(new Producer()).WithDispatcher("wsnemu.sensor-dispatcher").WithMailbox("wsnemu.sensor-mailbox");

    /// <summary>Skips Akka's timer checks and its behaviour delegate, since a sensor uses neither.</summary>
    protected override bool AroundReceive(Receive receive, object message)
    {
        OnReceive(message);
        return true;
    }

    protected override void OnReceive(object message) => ((SensorStep)message).Execute(ref _eventLoop);

    /// <summary>Akka's own producer finds the constructor by reflection, for each actor.</summary>
    private sealed class Producer : IIndirectActorProducer
    {
        public Type ActorType => typeof(InlineSensorActor);

        public ActorBase Produce() => new InlineSensorActor();

        public void Release(ActorBase actor)
        {
            // It holds nothing to release.
        }
    }
}
