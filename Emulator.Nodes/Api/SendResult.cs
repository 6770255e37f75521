namespace Emulator.Nodes.Api;

/// <summary>Identifies one call of <see cref="Sensor.Send"/> among all that a sensor makes.</summary>
/// <param name="Number">Counts from 1, and goes on counting after a reboot.</param>
public readonly record struct SendId(int Number);

/// <summary>How a frame given to <see cref="Sensor.Send"/> ended.</summary>
public enum SendOutcome
{
    /// <summary>A frame for everyone has gone on the air. Nothing says who heard it.</summary>
    Sent,

    /// <summary>The destination acknowledged it.</summary>
    Acknowledged,

    /// <summary>Given up after four transmissions with no ACK. The destination may still have it.</summary>
    NoAck,

    /// <summary>Given up because carrier sense kept finding the channel busy.</summary>
    ChannelBusy,

    /// <summary>Given up because the MAC's queue was full.</summary>
    QueueFull,

    /// <summary>Given up because the battery could not pay for it.</summary>
    BatteryLow,
}

/// <summary>What became of a frame given to <see cref="Sensor.Send"/>.</summary>
/// <param name="Id">What that call returned.</param>
/// <param name="Frame">The frame.</param>
/// <param name="Destination">Whom it was for, or null if it was for everyone.</param>
/// <param name="Outcome">How it ended.</param>
/// <param name="Transmissions">How many times it went on the air.</param>
public readonly record struct SendResult(
    SendId Id,
    Frame Frame,
    SensorId? Destination,
    SendOutcome Outcome,
    int Transmissions
)
{
    /// <summary>Whether it was neither sent to everyone nor acknowledged.</summary>
    public bool IsGivenUp => Outcome is not (SendOutcome.Sent or SendOutcome.Acknowledged);
}
