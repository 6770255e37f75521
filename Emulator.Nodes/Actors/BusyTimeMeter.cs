using System.Diagnostics;

namespace Emulator.Nodes.Actors;

/// <summary>
/// Measures the wall time that a process's regions spend computing windows. It is shown to users, and reaches no
/// result.
/// </summary>
internal sealed class BusyTimeMeter
{
    private long _ticks;
    private int _inWindow;

    public TimeSpan Total => Stopwatch.GetElapsedTime(0, Interlocked.Read(ref _ticks));

    public bool IsBusy => Volatile.Read(ref _inWindow) > 0;

    /// <summary>Returns the timestamp to pass to <see cref="Leave"/>.</summary>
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
