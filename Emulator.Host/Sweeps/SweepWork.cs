using System.Diagnostics;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Tasks;
using Emulator.Nodes.Messages;
using Serilog;

namespace Emulator.Host.Sweeps;

/// <summary>The tasks that a sweep has still to do. It records each result in its study's folder.</summary>
internal sealed class SweepWork
{
    private readonly PendingRun[] _runs;
    private readonly HashSet<SweepFolder> _changed = [];
    private readonly Stopwatch _clock = new();
    private readonly Lock _lock = new();
    private TimeSpan _nextTable;

    public SweepWork(IReadOnlyList<SweepFolder> folders, SensorDispatcher dispatcher)
    {
        // Runs are interleaved by seed across all studies. The finished runs are then a fair sample, both for the time
        // estimate and for the tables of a sweep that is stopped.
        _runs = [.. folders.SelectMany(MissingRunsWithPosition).OrderBy(run => run.Position).Select(run => run.Run)];
        Progress = new SweepProgress(folders.Sum(folder => folder.EarlierRuns), _runs.Length);
        Tasks = [.. _runs.Select((run, number) => new SweepTask(number, run.Cell.Bundle, run.Seed, dispatcher))];
    }

    public IReadOnlyList<SweepTask> Tasks { get; }

    public SweepProgress Progress { get; }

    /// <summary>How many workers have finished a run.</summary>
    public int Workers { get; set; }

    /// <summary>Starts the clock for the time estimate, which must not include the wait for workers.</summary>
    public void Begin() => _clock.Start();

    /// <summary>Records a task's result. Any thread may call this, once for each task.</summary>
    public void Finish(int task, RunRecord record)
    {
        lock (_lock)
        {
            var (folder, cell, seed) = _runs[task];
            folder.Add(cell, seed, record);
            _changed.Add(folder);
            if (record.Status == RunStatus.Crashed)
            {
                Log.Debug(
                    "Seed {Seed} of cell {Cell} in {Folder} crashed: {Cause}",
                    seed,
                    cell.Number,
                    folder.Path,
                    record.Message
                );
            }

            Progress.CountRun(_clock.Elapsed);
            RefreshTables();
        }
    }

    /// <summary>Gives each missing run its relative position in its study, from 0 to 1.</summary>
    private static IEnumerable<(double Position, PendingRun Run)> MissingRunsWithPosition(SweepFolder folder)
    {
        PendingRun[] runs = [.. folder.MissingRuns().Select(run => new PendingRun(folder, run.Cell, run.Seed))];
        return runs.Select((run, index) => ((index + 0.5) / runs.Length, run));
    }

    /// <summary>Rewrites <c>runs.csv</c> during the sweep, spending at most 2% of the time on it.</summary>
    private void RefreshTables()
    {
        TimeSpan start = _clock.Elapsed;
        if (start < _nextTable)
            return;
        foreach (SweepFolder folder in _changed)
        {
            try
            {
                folder.WriteRuns();
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                // A spreadsheet may hold it open. The journal has the runs.
                Log.Debug(exception, "Could not refresh runs.csv");
            }
        }

        _changed.Clear();
        _nextTable = _clock.Elapsed + ((_clock.Elapsed - start) * 50);
    }

    private sealed record PendingRun(SweepFolder Folder, Cell Cell, long Seed);
}
