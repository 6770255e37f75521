using System.Diagnostics;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Tasks;
using Serilog;

namespace Emulator.Host.Sweeps;

/// <summary>The runs that a sweep has still to do, and where each goes when it is done.</summary>
internal sealed class SweepWork
{
    private readonly (SweepFolder Folder, Cell Cell, long Seed)[] _runs;
    private readonly HashSet<SweepFolder> _changed = [];
    private readonly Stopwatch _clock = new();
    private readonly Lock _lock = new();
    private TimeSpan _nextTable;

    public SweepWork(IReadOnlyList<SweepFolder> folders)
    {
        // Seed by seed through all studies in step, so that what is done is a fair sample: of the time that the rest
        // will take, and of every cell if the sweep is stopped.
        _runs =
        [
            .. folders
                .Select(folder => (folder, missing: folder.MissingRuns().ToArray()))
                .SelectMany(study =>
                    study.missing.Select(
                        (run, place) =>
                            (Share: (place + 0.5) / study.missing.Length, Run: (study.folder, run.Cell, run.Seed))
                    )
                )
                .OrderBy(run => run.Share)
                .Select(run => run.Run),
        ];
        Progress = new SweepProgress(folders.Sum(folder => folder.EarlierRuns), _runs.Length);
        Tasks = [.. _runs.Select((run, number) => new SweepTask(number, run.Cell.Bundle, run.Seed))];
    }

    public IReadOnlyList<SweepTask> Tasks { get; }

    public SweepProgress Progress { get; }

    /// <summary>How many workers have finished a run.</summary>
    public int Workers { get; set; }

    /// <summary>The first run is under way. Waiting for workers says nothing of the time left.</summary>
    public void Begin() => _clock.Start();

    /// <summary>Any thread may call this, once for each errand.</summary>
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

    /// <summary>Keeps <c>runs.csv</c> fresh for whoever looks in, at no more than a fiftieth of the time.</summary>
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
}
