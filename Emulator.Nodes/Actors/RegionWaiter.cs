using System.Diagnostics;
using Akka.Actor;
using Emulator.Nodes.Messages;

namespace Emulator.Nodes.Actors;

/// <summary>
/// How a region waits before it goes back to its mailbox. It spins if it has a core of its own, because a batch is
/// usually microseconds away, and a thread that sleeps often wakes on its neighbour's core.
/// </summary>
internal sealed class RegionWaiter(bool maySpin, BatchPoller? poller)
{
    /// <summary>This also bounds how long a region that sleeps on its poller ignores its mailbox.</summary>
    private static readonly TimeSpan MaxWait = TimeSpan.FromMilliseconds(10);

    public bool Polls => poller is not null;

    public WindowBatch? Poll() => poller?.Poll();

    public void StopPolling() => poller?.Stop();

    /// <summary>Returns a batch from the poller, or null if the mailbox has a message or the wait is long.</summary>
    public WindowBatch? WaitForBatch(ActorCell cell)
    {
        long began = Stopwatch.GetTimestamp();
        do
        {
            if (Poll() is { } batch)
                return batch;
        } while (Spin(cell, began));

        if (maySpin || cell.HasMessages)
            return null;
        poller?.Wait(MaxWait);
        return Poll();
    }

    public void WaitForMessage(ActorCell cell)
    {
        long began = Stopwatch.GetTimestamp();
        while (Spin(cell, began)) { }
    }

    private bool Spin(ActorCell cell, long began)
    {
        if (!maySpin || cell.HasMessages || Stopwatch.GetElapsedTime(began) > MaxWait)
            return false;
        Thread.Yield();
        return true;
    }
}
