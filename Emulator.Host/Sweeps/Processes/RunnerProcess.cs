using System.Diagnostics;
using Emulator.Host.Hosting;
using Emulator.Host.Sweeps.Tasks;
using Serilog;

namespace Emulator.Host.Sweeps.Processes;

/// <summary>
/// A child process that executes one task at a time. Only a separate process can be stopped when a handler never
/// returns, or contain a stack overflow.
/// </summary>
internal sealed class RunnerProcess : IDisposable
{
    public const string Command = "runner";
    public const string NoCodeFlag = "--no-code";

    private const int MaxErrorLength = 200;

    private readonly Process _process;
    private string? _firstErrorLine;

    public RunnerProcess(bool loadsCode)
    {
        _process = Process.Start(
            loadsCode ? ThisProgram.StartInfo(Command) : ThisProgram.StartInfo(Command, NoCodeFlag)
        )!;
        Log.Debug("Started runner process {Process}", _process.Id);
        _process.ErrorDataReceived += (_, line) =>
            _firstErrorLine ??= string.IsNullOrWhiteSpace(line.Data) ? null : line.Data;
        _process.BeginErrorReadLine();
    }

    /// <summary>Returns null if the process exits before it answers.</summary>
    public Task<RunRecord?> RunAsync(SweepTask task) =>
        Task.Factory.StartNew(
            () =>
            {
                try
                {
                    RunnerPipe.Write(_process.StandardInput.BaseStream, task);
                    return RunnerPipe.Read<SweepTaskResult>(_process.StandardOutput.BaseStream).Read();
                }
                catch (IOException)
                {
                    return null;
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    /// <summary>Waits for the process to exit, and describes why it did.</summary>
    public async Task<string> DescribeExitAsync()
    {
        await _process.WaitForExitAsync();
        string detail = _firstErrorLine is { } line ? $": {line[..Math.Min(line.Length, MaxErrorLength)]}" : ".";
        return $"the process ended with code {_process.ExitCode}{detail}";
    }

    public void Kill() => _process.Kill();

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
