using Akka.Actor;
using Emulator.Nodes.Sensors;

namespace Emulator.Nodes.Actors;

/// <summary>
/// One sensor, on Akka's stock dispatcher and mailbox. It owns its protocol instance and battery, and gets one
/// <see cref="SensorStep"/> for each window in which it has an event.
/// </summary>
internal sealed class SensorActor : UntypedActor
{
    private SensorEventLoop? _eventLoop;

    /// <summary>Shared by all sensors to save memory. Each learns its slot from its first step.</summary>
    public static Props Props { get; } = Props.Create<SensorActor>();

    protected override void OnReceive(object message) => ((SensorStep)message).Execute(ref _eventLoop);
}
