using Serilog;

namespace Emulator.Host.Sweeps;

/// <summary>Tells the user how far a sweep is, and how long the rest will take.</summary>
/// <param name="earlier">The runs that were finished before this process began.</param>
/// <param name="planned">The runs that this process has to do.</param>
internal sealed class SweepProgress(int earlier, int planned)
{
    private const int WarmUpRuns = 4;

    private static readonly TimeSpan BetweenLogLines = TimeSpan.FromSeconds(10);

    private TimeSpan _nextLogLine = BetweenLogLines;
    private TimeSpan _warmAt;
    private int _done;

    /// <summary>Receives the share done and a status after each run.</summary>
    public Action<double, string>? Show { get; set; }

    /// <param name="elapsed">The time since the first run began.</param>
    public void CountRun(TimeSpan elapsed)
    {
        // The first runs include process start-up, so they are left out of the estimate.
        if (++_done == WarmUpRuns)
            _warmAt = elapsed;
        TimeSpan each = _done < 2 * WarmUpRuns ? elapsed / _done : (elapsed - _warmAt) / (_done - WarmUpRuns);
        string text =
            $"{earlier + _done:N0} of {earlier + planned:N0} runs, about {Describe(each * (planned - _done))} left";
        Show?.Invoke((double)(earlier + _done) / (earlier + planned), text);
        if (!Console.IsErrorRedirected || elapsed < _nextLogLine)
            return;
        Log.Information("{Progress}", text);
        _nextLogLine =
            elapsed + TimeSpan.FromSeconds(Math.Max(BetweenLogLines.TotalSeconds, elapsed.TotalSeconds / 10));
    }

    private static string Describe(TimeSpan time) =>
        time.TotalSeconds switch
        {
            < 90 and var seconds => $"{Math.Ceiling(seconds)} s",
            < 90 * 60 => $"{time.TotalMinutes:0} min",
            _ => $"{time.TotalHours:0.#} h",
        };
}
