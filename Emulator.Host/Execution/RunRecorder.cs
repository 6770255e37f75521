using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Hosting;
using Emulator.Host.Reports;
using Emulator.Host.Results;
using Emulator.Host.Results.Traces;
using Serilog;

namespace Emulator.Host.Execution;

/// <summary>Executes a run, and writes its log, rows, result and report into its folder.</summary>
internal sealed class RunRecorder(RunExecutor executor, ResultsFolder folder, LoadedScenario loaded)
{
    public async Task<RunResult> RunAsync(RunSetup setup, RunClock clock, CancellationToken interrupt)
    {
        Logs.AddFile(folder["run.log"]);
        Log.Debug(
            "wsnemu {Version} starts a run on {Topology}",
            BuildInfo.Version,
            loaded.Table?.Description ?? "a generated network"
        );
        RunResult result;
        TraceRequest.Save(folder.Path, setup);
        var rows = new RowFiles(folder, setup);
        using (rows)
            result = await executor.RunAsync(setup, rows, clock, interrupt);
        folder.WriteResult(result);
        if (rows.Timeline is { } timeline)
        {
            TimelineFile.Write(folder.Path, timeline, setup);
            RunReport.Write(folder.Path);
        }

        Log.Debug(
            "The run ended by {Ending} after {Broadcasts} broadcasts, with digest {Digest}",
            result.Ended,
            result.Broadcasts.Sent,
            result.Digest
        );
        return result;
    }
}
