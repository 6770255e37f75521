using Emulator.Nodes.Api;

namespace Emulator.Nodes.Messages;

internal enum SensorEventKind
{
    /// <summary>The source began election <see cref="SensorEvent.Number"/>.</summary>
    ElectionBegan,

    /// <summary>The sensor is a relay of election <see cref="SensorEvent.Number"/>.</summary>
    Relay,

    /// <summary>The sensor is not a relay of election <see cref="SensorEvent.Number"/>.</summary>
    Leaf,

    /// <summary>The source found election <see cref="SensorEvent.Number"/> settled.</summary>
    Settled,

    /// <summary>The sensor began to relay between elections.</summary>
    Repaired,

    /// <summary>The sensor stopped relaying between elections.</summary>
    Retired,

    /// <summary>Its origin first transmitted broadcast <see cref="SensorEvent.Number"/>.</summary>
    BroadcastStarted,

    /// <summary>The sensor can no longer pay for receiving and forwarding a broadcast.</summary>
    CannotRelay,

    /// <summary>The sensor could not pay for sending a control frame.</summary>
    CannotSendControl,

    /// <summary>The sensor can no longer pay for a reception.</summary>
    Died,

    /// <summary>The protocol recorded an event of its own.</summary>
    Recorded,

    /// <summary>The protocol threw.</summary>
    ProtocolThrew,

    /// <summary>The protocol's command exited, or wrote something that the wire does not allow.</summary>
    CommandFailed,

    /// <summary>The protocol's command did not reply in time.</summary>
    CommandTimedOut,

    /// <summary>The protocol's command has a warning for the result.</summary>
    Warned,
}

/// <summary>Something that happened at one sensor, which the coordinator must process in order of time.</summary>
internal readonly record struct SensorEvent(
    SimTime Time,
    SensorId Sensor,
    SensorEventKind Kind,
    long Number = 0,
    SensorId? Parent = null,
    string? Name = null,
    string? Text = null
)
{
    /// <summary>Whether the protocol has failed, which ends the run.</summary>
    public bool IsFailure =>
        Kind is SensorEventKind.ProtocolThrew or SensorEventKind.CommandFailed or SensorEventKind.CommandTimedOut;
}
