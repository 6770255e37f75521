using Emulator.Nodes.Messages;

namespace Emulator.Nodes.Actors;

/// <summary>Lets a region read the batches of other processes on its own thread, and not from its mailbox.</summary>
/// <param name="Poll">Returns a batch that has arrived, or null.</param>
/// <param name="Wait">Sleeps until a batch may have arrived, for at most that long.</param>
/// <param name="Stop">Has batches sent to the mailbox again, until the next poll.</param>
internal sealed record BatchPoller(Func<WindowBatch?> Poll, Action<TimeSpan> Wait, Action Stop);
