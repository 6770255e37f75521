namespace Emulator.Nodes.Messages;

/// <summary>The choices of <c>--dispatcher</c>, which never change a result.</summary>
internal enum SensorDispatcher
{
    /// <summary>Sensors run on their region's thread, and skip their mailboxes.</summary>
    Inline,

    /// <summary>Sensors run on Akka's stock dispatcher and mailbox.</summary>
    Standard,
}
