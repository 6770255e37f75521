using Emulator.Nodes.Api;

namespace Emulator.Nodes.Messages;

internal enum NoteKind
{
    /// <summary>The source began election <see cref="Note.Number"/>.</summary>
    ElectionBegan,

    /// <summary>The sensor is a relay of election <see cref="Note.Number"/>.</summary>
    Relay,

    /// <summary>The sensor is no relay of election <see cref="Note.Number"/>.</summary>
    Leaf,

    /// <summary>The source found election <see cref="Note.Number"/> settled.</summary>
    Settled,

    /// <summary>The sensor began to relay between elections.</summary>
    Repaired,

    /// <summary>The sensor stopped relaying between elections.</summary>
    Retired,

    /// <summary>The source first transmitted broadcast <see cref="Note.Number"/>.</summary>
    Launched,

    /// <summary>The sensor can no longer pay for receiving and forwarding a broadcast.</summary>
    Unable,

    /// <summary>The sensor could not pay for sending a control frame.</summary>
    Muted,

    /// <summary>The sensor can no longer pay for a reception.</summary>
    Died,

    /// <summary>The protocol recorded an event of its own.</summary>
    Recorded,

    /// <summary>The protocol threw.</summary>
    Failed,
}

/// <summary>Something that happened at one sensor and that the coordinator must see in order of time.</summary>
internal readonly record struct Note(
    SimTime Time, SensorId Sensor, NoteKind Kind, long Number = 0, SensorId? Parent = null, string? Name = null, string? Text = null);
