using Akka.Actor;
using Emulator.Nodes.Sensors;

namespace Emulator.Nodes.Actors;

/// <summary>
/// One sensor. It owns its protocol instance and battery, and gets one message for each window that concerns it.
/// </summary>
internal sealed class SensorActor : UntypedActor
{
    private EmulatedSensor? _sensor;

    /// <summary>
    /// One for all sensors: each learns who it is from its first turn, which saves a million of these.
    /// </summary>
    public static Props Props { get; } =
        Props
            .Create<SensorActor>()
            .WithDispatcher(RuntimeConfig.InlineDispatcherId)
            .WithMailbox(RuntimeConfig.OneSlotMailboxId);

    /// <summary>
    /// A sensor has no Akka timers and one behaviour, so the tests and the delegate between here and there can go.
    /// </summary>
    protected override bool AroundReceive(Receive receive, object message)
    {
        OnReceive(message);
        return true;
    }

    protected override void OnReceive(object message)
    {
        var step = (SensorStep)message;
        step.Begin();
        try
        {
            (_sensor ??= new EmulatedSensor(step.Region, step.Slot)).Execute(step);
            step.Finish(failure: null);
        }
        catch (Exception exception)
        {
            // Left to Akka, it would suspend this actor while the region waits for its next turn.
            step.Finish(exception);
        }
    }
}
