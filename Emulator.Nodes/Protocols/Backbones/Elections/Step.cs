namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// Names a frame that a sensor can be asked to send again. These are the steps of every election. A selection rule
/// declares its further steps as constants in its own file, with any other numbers, such as <c>(Step)8</c>. The numbers
/// are sent in NACKs, so they are part of a run's digest.
/// </summary>
internal enum Step : byte
{
    Rank = 0,
    Connect = 3,

    /// <summary>Whether the sensor relays: a <see cref="Prune"/> or a <see cref="Stay"/>.</summary>
    Verdict = 6,
    Done = 7,
}
