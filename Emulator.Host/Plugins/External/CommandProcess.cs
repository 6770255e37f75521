using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using Emulator.Host.UserMessages;
using Emulator.Nodes.External;
using Serilog;

namespace Emulator.Host.Plugins.External;

/// <summary>One running process of a protocol's command, with a watchdog that ends it if it does not reply.</summary>
internal sealed class CommandProcess : CommandChannel
{
    /// <summary>The watchdog counts its polls and not elapsed time, so that pausing a run is no timeout.</summary>
    private const int TimeoutPolls = 20;
    private const int GracePolls = 2;
    private const int DefaultEventsPerRound = 1000;
    private const int MaxLinesBeforeDescription = 1000;

    private static readonly TimeSpan PollInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxExitTime = TimeSpan.FromSeconds(2);

    private readonly Process _process;
    private readonly Stream _input;
    private readonly LineReader _output;
    private readonly PrintedLines _printed = new();
    private readonly ProgressFile _progress = new();
    private readonly Thread _errorReader;
    private readonly Timer _watchdog;
    private readonly Lock _writing = new();
    private readonly Lock _ending = new();
    private TimeSpan _cpuAtStart;
    private int _lastSensor = -1;
    private int _polls;
    private volatile bool _isReplyDue = true;
    private volatile bool _hasTimedOut;
    private bool _isDisposed;

    /// <param name="words">The program and its arguments, which no shell sees.</param>
    /// <param name="folder">The folder in which it runs.</param>
    /// <param name="isCopy">Whether that is a temporary copy, in which it may leave caches.</param>
    public CommandProcess(IReadOnlyList<string> words, string folder, bool isCopy)
    {
        MaxEventsPerRound = ReadRoundSize();
        _process = Launch(words, folder, isCopy);
        Log.Debug("Started the protocol's command as process {Process}", _process.Id);
        _input = _process.StandardInput.BaseStream;
        _output = new LineReader(_process.StandardOutput.BaseStream);
        StreamReader errors = _process.StandardError;
        _errorReader = new Thread(() => _printed.Drain(errors)) { IsBackground = true };
        _errorReader.Start();
        _watchdog = new Timer(_ => Poll(), null, PollInterval, PollInterval);
    }

    public override int MaxEventsPerRound { get; }

    public override bool HasTimedOut => _hasTimedOut;

    public override int LastSensor => _lastSensor;

    public override string ErrorOutput => _printed.Last;

    public override TimeSpan CpuTime => ReadCpuTime() is { } time ? time - _cpuAtStart : TimeSpan.Zero;

    /// <exception cref="CommandException">It failed first, or its description is not valid.</exception>
    public CommandDescription ReadDescription()
    {
        try
        {
            // Killing the command does not end a read if it has left a process behind that holds its output open.
            Task<CommandDescription> reading = Task.Factory.StartNew(
                FindDescription,
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            while (Task.WaitAny([reading], PollInterval) < 0)
            {
                if (Volatile.Read(ref _polls) > TimeoutPolls + (2 * GracePolls))
                    throw Ended();
            }

            CommandDescription description = reading.GetAwaiter().GetResult();
            _cpuAtStart = ReadCpuTime() ?? TimeSpan.Zero;
            ExpectReply(false);
            return description;
        }
        catch (WireException failure)
        {
            Dispose();
            throw new CommandException(
                $"before it had described its protocol, the command {failure.Message}",
                ErrorOutput
            );
        }
    }

    public override void ExpectReply(bool isExpected)
    {
        Volatile.Write(ref _polls, 0);
        _isReplyDue = isExpected;
    }

    public override void Write(ReadOnlySpan<byte> lines)
    {
        try
        {
            lock (_writing)
            {
                _input.Write(lines);
                _input.Flush();
            }
        }
        catch (Exception exception) when (exception is IOException or ObjectDisposedException)
        {
            // It has ended, and the next read says how.
        }
    }

    public override ReadOnlySpan<byte> ReadLine() => _output.TryRead(out var line) ? line : throw Ended();

    public void CloseInput()
    {
        // If a write is blocked the command is not reading, so it would not notice.
        if (!_writing.TryEnter())
            return;
        _input.Dispose();
        _writing.Exit();
    }

    public override void Dispose()
    {
        lock (_ending)
        {
            if (_isDisposed)
                return;
            _isDisposed = true;
        }

        _watchdog.Dispose();
        CloseInput();
        if (!_process.WaitForExit(MaxExitTime))
            _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        ProcessGuard.Forget(_process);
        _lastSensor = _progress.Take();
        _errorReader.Join(MaxExitTime);
        if (!_hasTimedOut)
            _process.StandardOutput.Dispose();
        _process.Dispose();
    }

    private static int ReadRoundSize() =>
        Environment.GetEnvironmentVariable(RoundSizeVariable) switch
        {
            null or "" => DefaultEventsPerRound,
            var text
                when int.TryParse(text, CultureInfo.InvariantCulture, out int size)
                    && size is > 0 and <= DefaultEventsPerRound => size,
            _ => throw new InputException(
                RoundSizeVariable,
                $"must be a whole number from 1 to {DefaultEventsPerRound}."
            ),
        };

    private Process Launch(IReadOnlyList<string> words, string folder, bool isCopy)
    {
        string program = ProgramSearch.Find(words[0], folder)
            ?? throw new InputException(ProgramSearch.DescribeMissing(words[0]));
        var start = new ProcessStartInfo(program, words.Skip(1))
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8,
        };
        start.Environment[ProgressFile.Variable] = _progress.Path;

        // Otherwise the order of a set of strings differs between Python processes.
        start.Environment["PYTHONHASHSEED"] = "0";
        if (!isCopy)
            start.Environment["PYTHONDONTWRITEBYTECODE"] = "1";
        try
        {
            return ProcessGuard.Start(start);
        }
        catch (Win32Exception exception)
        {
            string cause = new Win32Exception(exception.NativeErrorCode).Message;
            string hint = words[0].EndsWith(".py", StringComparison.Ordinal)
                ? " Name the interpreter too, as in [python3, mine.py]."
                : "";
            throw new InputException($"the protocol's program {words[0]} cannot be started: {cause}.{hint}");
        }
    }

    /// <summary>A program may print as it loads, before it can set its output aside for the wire.</summary>
    private CommandDescription FindDescription()
    {
        for (int lines = 1; ; lines++)
        {
            ReadOnlySpan<byte> line = ReadLine();
            if (line.IndexOf("\"wire\""u8) >= 0)
                return CommandDescription.Parse(line);
            if (lines == MaxLinesBeforeDescription)
                throw WireException.BadLine($"none of its first {lines:N0} lines has the key \"wire\"", line);
            _printed.Add(Encoding.UTF8.GetString(line));
        }
    }

    private WireException Ended()
    {
        string how =
            _hasTimedOut ? $"does not reply within {TimeoutPolls * PollInterval.TotalSeconds} s"
            : _process.WaitForExit(MaxExitTime) ? $"exited with code {_process.ExitCode}"
            : "closed its output";
        return new WireException(
            _output.Rest.IsEmpty ? $"{how}." : $"{how}, in the middle of the line {WireException.Quote(_output.Rest)}"
        );
    }

    private TimeSpan? ReadCpuTime()
    {
        try
        {
            return _process.TotalProcessorTime;
        }
        catch (Exception exception) when (exception is InvalidOperationException or Win32Exception)
        {
            // It has ended.
            return null;
        }
    }

    /// <summary>The input is closed first, which gives the command a chance to say where it is stuck.</summary>
    private void Poll()
    {
        lock (_ending)
        {
            if (_isDisposed || !_isReplyDue)
                return;
            int polls = Interlocked.Increment(ref _polls);
            if (polls == TimeoutPolls + 1)
            {
                _hasTimedOut = true;
                CloseInput();
            }
            else if (polls > TimeoutPolls + GracePolls)
            {
                _process.Kill(entireProcessTree: true);
            }
        }
    }
}
