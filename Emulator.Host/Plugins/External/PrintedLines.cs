using System.Text;
using Serilog;
using Serilog.Events;

namespace Emulator.Host.Plugins.External;

/// <summary>
/// Logs what a command prints, and keeps the last lines for a report of its failure. Both are bounded, however much it
/// prints.
/// </summary>
internal sealed class PrintedLines
{
    private const int MaxLogged = 10_000;
    private const int MaxKept = 40;
    private const int MaxLineLength = 1000;

    private readonly Queue<string> _last = new();
    private long _count;

    /// <summary>A worker has no log file, so it raises this to show the lines on its own standard error.</summary>
    public static LogEventLevel Level { get; set; } = LogEventLevel.Debug;

    public string Last
    {
        get
        {
            lock (_last)
                return string.Join('\n', _last);
        }
    }

    public void Add(string line)
    {
        line = line[..Math.Min(line.Length, MaxLineLength)].TrimEnd();
        if (line.Length == 0)
            return;
        lock (_last)
        {
            _last.Enqueue(line);
            if (_last.Count > MaxKept)
                _last.Dequeue();
            if (++_count <= MaxLogged)
                Log.Write(Level, "The protocol printed: {Line}", line);
            else if (_count == MaxLogged + 1)
                Log.Write(Level, "The protocol has printed {Count} lines, and the rest are left out", MaxLogged);
        }
    }

    /// <summary>Reads a stream to its end, so that the command never waits for room in its pipe.</summary>
    public void Drain(StreamReader stream)
    {
        using (stream)
        {
            var line = new StringBuilder();
            for (int next; (next = stream.Read()) >= 0; )
            {
                if (next == '\n')
                {
                    Add(line.ToString());
                    line.Clear();
                }
                else if (line.Length < MaxLineLength)
                {
                    line.Append((char)next);
                }
            }

            Add(line.ToString());
        }
    }
}
