using System.Text;
using System.Text.Json;
using Emulator.Host.Formats;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Tasks;
using Serilog;

namespace Emulator.Host.Sweeps.Resuming;

/// <summary>
/// An append-only log of finished runs, from which a sweep is resumed. Writes are unbuffered, so a killed sweep loses
/// only the runs in progress.
/// </summary>
internal sealed class SweepJournal : IDisposable
{
    public const string FileName = "journal.jsonl";

    /// <summary>The file whose lock keeps two sweeps from sharing a journal.</summary>
    public const string LockFileName = ".lock";

    private readonly FileStream _file;
    private readonly Dictionary<(int Cell, long Seed), RunRecord> _records = [];

    /// <summary>Opens or creates a folder's journal. A run whose process died counts as not done.</summary>
    public SweepJournal(string folder, string fingerprint)
    {
        string path = Path.Combine(folder, FileName);
        _file = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
        DropUnfinishedLine();
        if (_file.Length == 0)
            Append(new Header(fingerprint));
        _file.Position = 0;
        using var reader = new StreamReader(_file, bufferSize: 1 << 16, leaveOpen: true);
        reader.ReadLine();
        for (int number = 2; reader.ReadLine() is { } line; number++)
        {
            if (TryParse<Entry>(line) is not { Run: not null } entry)
                Log.Warning("{Path}:{Line}: this line is damaged, so its run is done again", path, number);
            else if (!entry.Run.ProcessDied)
                Remember(entry);
        }
    }

    /// <summary>
    /// Returns the fingerprint of the study in a folder's journal, or null if there is no journal or it is empty.
    /// </summary>
    public static string? FingerprintIn(string folder) =>
        Path.Combine(folder, FileName) is var path && File.Exists(path) && ReadFirstLine(path) is { } line
            ? TryParse<Header>(line)?.Study ?? ""
            : null;

    public RunRecord? Find(Cell cell, long seed) => _records.GetValueOrDefault((cell.Number, seed));

    public void Add(Cell cell, long seed, RunRecord record)
    {
        var entry = new Entry(cell.Number, seed, record);
        Append(entry);
        Remember(entry);
    }

    public void Dispose() => _file.Dispose();

    private static string? ReadFirstLine(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadLine();
    }

    private static T? TryParse<T>(string line)
        where T : class
    {
        try
        {
            return JsonText.Parse<T>(line);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Interns the metric names, whose copies would otherwise take most of a large sweep's memory.</summary>
    private void Remember(Entry entry) =>
        _records[(entry.Cell, entry.Seed)] = entry.Run with
        {
            Metrics = new(
                entry.Run.Metrics.Select(metric => KeyValuePair.Create(string.Intern(metric.Key), metric.Value))
            ),
        };

    private void Append<T>(T value) => _file.Write(Encoding.UTF8.GetBytes(JsonText.Line(value) + "\n"));

    private void DropUnfinishedLine()
    {
        long length = _file.Length;
        for (; length > 0; length--)
        {
            _file.Position = length - 1;
            if (_file.ReadByte() == '\n')
                break;
        }

        _file.SetLength(length);
    }

    private sealed record Header(string Study);

    private sealed record Entry(int Cell, long Seed, RunRecord Run);
}
