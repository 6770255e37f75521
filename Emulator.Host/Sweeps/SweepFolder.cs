using System.Text;
using Emulator.Host.Files;
using Emulator.Host.Formats;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Resuming;
using Emulator.Host.Sweeps.Summaries;
using Emulator.Host.Sweeps.Tasks;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Sweeps;

/// <summary>
/// One study's results folder, locked by this process. Everything in it can be rebuilt from the journal.
/// </summary>
internal sealed class SweepFolder : IDisposable
{
    public const string ResultFile = "sweep.json";

    private readonly FileStream _lock;
    private readonly SweepJournal _journal;

    /// <summary>Creates the folder, or resumes from the runs in its journal.</summary>
    public SweepFolder(string path, Grid grid)
    {
        Path = path;
        Grid = grid;
        Directory.CreateDirectory(path);
        _lock = Lock(path);
        _journal = new SweepJournal(path, grid.Fingerprint);
        foreach (Cell cell in grid.Cells)
            Write(cell.File, $"# {cell.RepeatCommand("SEED")}\n{cell.Bundle.Scenario}");
        foreach (BundledFile input in grid.Cells.SelectMany(cell => cell.Bundle.Files).DistinctBy(file => file.Path))
            Write($"cells/{input.Path}", stream => stream.Write(input.Bytes.AsSpan()));
        EarlierRuns = Runs().Count;
    }

    public string Path { get; }

    public Grid Grid { get; }

    /// <summary>How many runs were finished before this process began.</summary>
    public int EarlierRuns { get; }

    /// <summary>The runs that are still to do.</summary>
    public IEnumerable<(Cell Cell, long Seed)> MissingRuns() =>
        from seed in Grid.Study.Seeds
        from cell in Grid.Cells
        where _journal.Find(cell, seed) is null
        select (cell, seed);

    public void Add(Cell cell, long seed, RunRecord record) => _journal.Add(cell, seed, record);

    public void WriteRuns() => Write("runs.csv", SweepTables.Runs(Grid, Runs()));

    /// <summary>Writes the tables, the charts and the result from the runs so far.</summary>
    public SweepResult WriteAll(SweepExecution execution, Func<SweepAnalysis, SweepCharts> drawCharts)
    {
        var analysis = new SweepAnalysis(Grid, Runs());
        SweepCharts charts = drawCharts(analysis);
        WriteRuns();
        Write("summary.csv", SweepTables.Summary(Grid, analysis.Summary));

        // A resumed study may have dropped its baseline.
        if (Grid.Study.Baseline is null)
            File.Delete(System.IO.Path.Combine(Path, "paired.csv"));
        else
            Write("paired.csv", SweepTables.Paired(Grid, analysis.Paired));
        foreach (var (entry, svg) in charts.Files)
            Write(entry.File, svg);
        var result = SweepResult.Of(analysis, charts, execution with { EarlierRuns = EarlierRuns });
        Write("summary.tex", LatexTable.Lines(result));
        Write(ResultFile, JsonText.Of(result) + "\n");
        return result;
    }

    public void Dispose()
    {
        _journal.Dispose();
        _lock.Dispose();
    }

    /// <summary>The operating system releases the lock however the process ends.</summary>
    private static FileStream Lock(string folder)
    {
        string path = System.IO.Path.Combine(folder, SweepJournal.LockFileName);
        try
        {
            return new FileStream(
                path,
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.None,
                bufferSize: 0,
                FileOptions.DeleteOnClose
            );
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new InputException(folder, "another sweep is at work in this folder.");
        }
    }

    private List<FinishedRun> Runs() =>
        [
            .. from cell in Grid.Cells
            from seed in Grid.Study.Seeds
            let record = _journal.Find(cell, seed)
            where record is not null
            select new FinishedRun(cell, seed, record),
        ];

    private void Write(string name, string text) => Write(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    private void Write(string name, IEnumerable<string> lines) => Write(name, stream =>
        {
            foreach (string line in lines)
                stream.Write(Encoding.UTF8.GetBytes(line + "\n"));
        });

    private void Write(string name, Action<Stream> write)
    {
        string path = System.IO.Path.GetFullPath(name, System.IO.Path.GetFullPath(Path));
        Directory.CreateDirectory(System.IO.Path.GetDirectoryName(path)!);
        OutputFile.Replace(path, write);
    }
}
