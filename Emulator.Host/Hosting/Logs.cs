using Emulator.Host.UserMessages;
using Serilog;
using Serilog.Events;
using Serilog.Filters;
using Serilog.Formatting;
using Serilog.Formatting.Compact;
using Serilog.Formatting.Display;

namespace Emulator.Host.Hosting;

/// <summary>Sets up Serilog, which Akka logs through too.</summary>
internal static class Logs
{
    private static readonly FileSink File = new();

    /// <summary>
    /// Sends wsnemu's own messages to standard error. Debug messages and Akka's log go only to the log file.
    /// </summary>
    public static void Start() =>
        Log.Logger = new LoggerConfiguration()
            .MinimumLevel.Debug()
            .WriteTo.Logger(console =>
                console
                    .Filter.ByExcluding(Matching.WithProperty("LogSource"))
                    .WriteTo.Console(
                        new PlainFormatter(),
                        LogEventLevel.Information,
                        standardErrorFromLevel: LogEventLevel.Verbose
                    )
            )
            .WriteTo.Sink(File)
            .CreateLogger();

    /// <summary>Also writes the log to a file, starting with the events so far.</summary>
    public static void AddFile(string path) => File.Open(path);

    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
            Log.Warning("{Warning}", warning);
    }

    private sealed class PlainFormatter : ITextFormatter
    {
        private readonly MessageTemplateTextFormatter _message = new("{Message:l}");

        public void Format(LogEvent logEvent, TextWriter output)
        {
            using var text = new StringWriter();
            _message.Format(logEvent, text);
            string prefix = logEvent.Level >= LogEventLevel.Warning ? "warning: " : "";
            output.WriteLine(ControlCharacters.Escape(prefix + text));
        }
    }

    /// <summary>
    /// Buffers events until the file is opened, because a run's folder is created only after its input is checked.
    /// </summary>
    private sealed class FileSink : Serilog.Core.ILogEventSink, IDisposable
    {
        private const int MaxBufferedEvents = 1000;

        private readonly List<LogEvent> _waiting = [];
        private Serilog.Core.Logger? _file;

        public void Open(string path)
        {
            lock (_waiting)
            {
                _file = new LoggerConfiguration()
                    .MinimumLevel.Debug()
                    .WriteTo.File(new CompactJsonFormatter(), path)
                    .CreateLogger();
                _waiting.ForEach(_file.Write);
                _waiting.Clear();
            }
        }

        public void Emit(LogEvent logEvent)
        {
            lock (_waiting)
            {
                _file?.Write(logEvent);
                if (_file is null && _waiting.Count < MaxBufferedEvents)
                    _waiting.Add(logEvent);
            }
        }

        public void Dispose() => _file?.Dispose();
    }
}
