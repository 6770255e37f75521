namespace Emulator.Nodes.Api;

/// <summary>
/// What one sensor does: a state machine with no clock, thread or I/O of its own. Each sensor has its own instance,
/// which must share no changing state with another.
/// </summary>
/// <param name="sensor">The hardware that this instance runs on.</param>
public abstract class Protocol(Sensor sensor)
{
    /// <summary>The hardware that this instance runs on, and its only view of the world.</summary>
    protected Sensor Sensor { get; } = sensor;

    /// <summary>The sensor was switched on.</summary>
    public virtual void OnBoot() { }

    /// <summary>The sensor heard a frame that is for everyone, or addressed to it.</summary>
    public abstract void OnFrame(SensorId sender, Frame frame);

    /// <summary>The sensor heard a frame that is addressed to another.</summary>
    public virtual void OnOverhear(SensorId sender, SensorId destination, Frame frame) { }

    /// <summary>A frame given to <see cref="Sensor.Send"/> has been sent, acknowledged or given up.</summary>
    public virtual void OnSendCompleted(SendResult result) { }

    /// <summary>A timer set with <see cref="Sensor.SetTimer"/> ran out.</summary>
    public virtual void OnTimer(int timer) { }

    /// <summary>
    /// The application has a broadcast for everyone. Only its origin is told, which is the source unless
    /// <c>traffic.origins</c> says otherwise.
    /// </summary>
    public virtual void OnOriginate(Broadcast broadcast) { }

    /// <summary>This sensor has made a reading, which must reach the source.</summary>
    public virtual void OnReading(Reading reading) { }
}
