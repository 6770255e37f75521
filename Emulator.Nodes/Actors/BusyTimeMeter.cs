using System.Diagnostics;

namespace Emulator.Nodes.Actors;

/// <summary>
/// How long a process's regions have spent inside windows. It is shown to people and reaches no result.
/// </summary>
internal sealed class BusyTimeMeter
{
    private long _ticks;
    private int _inWindow;

    public TimeSpan Total => Stopwatch.GetElapsedTime(0, Interlocked.Read(ref _ticks));

    public bool IsBusy => Volatile.Read(ref _inWindow) > 0;

    /// <summary>Returns what <see cref="Leave"/> needs.</summary>
    public long Enter()
    {
        Interlocked.Increment(ref _inWindow);
        return Stopwatch.GetTimestamp();
    }

    public void Leave(long entered)
    {
        Interlocked.Add(ref _ticks, Stopwatch.GetTimestamp() - entered);
        Interlocked.Decrement(ref _inWindow);
    }
}
