using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace Emulator.Host.Tests;

internal sealed record Finished(int Code, string Output, string Error)
{
    public JsonNode Json(int code = 0)
    {
        Assert.True(Code == code, $"Exit code {Code}: {Error}");
        return JsonNode.Parse(Output)!;
    }

    public void AssertRefused(string message)
    {
        Assert.Contains(message, Error, StringComparison.Ordinal);
        Assert.Equal(2, Code);
    }
}

internal sealed class RunningCommand : IDisposable
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(4);

    private readonly Process _process;
    private readonly Task<string> _output;
    private readonly StringBuilder _error = new();

    public RunningCommand(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;

        // Most of these commands end within a second of work, so compiling them quickly saves a third of their time.
        start.Environment["DOTNET_TC_QuickJit"] = "1";
        start.Environment["DOTNET_TC_CallCountingDelayMs"] = "64";
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        _process = Process.Start(start)!;
        _output = _process.StandardOutput.ReadToEndAsync();
        _process.ErrorDataReceived += (_, line) =>
        {
            lock (_error)
                _error.Append(line.Data is null ? "" : line.Data + "\n");
        };
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    /// <summary>Standard error so far.</summary>
    public string Error
    {
        get
        {
            lock (_error)
                return _error.ToString();
        }
    }

    public static void Signal(int process, string signal)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -{signal} {process}"]);
        kill.WaitForExit();
        Assert.Equal(0, kill.ExitCode);
    }

    public void Signal(string signal) => Signal(Id, signal);

    public async Task<Finished> Finish()
    {
        await _process.WaitForExitAsync().WaitAsync(Limit);
        return new Finished(_process.ExitCode, await _output, Error);
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }
}
