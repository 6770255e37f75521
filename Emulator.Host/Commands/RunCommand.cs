using System.CommandLine;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Host.Cluster;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Hosting;
using Emulator.Host.Reports;
using Emulator.Host.Results;
using Emulator.Host.Terminal;
using Serilog;

namespace Emulator.Host.Commands;

internal sealed class RunCommand : CliCommand
{
    private readonly ScenarioOptions _scenario;
    private readonly ExecutionOptions _execution;
    private readonly Option<bool> _json = JsonOption();
    private readonly Option<bool> _trace = new("--trace")
    {
        Description = "Also write frames.csv, a row for every copy heard.",
    };
    private readonly Option<bool> _noReport = new("--no-report")
    {
        Description = "Write no report.html, and spend no time on watching the run.",
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The results folder. By default a new one under runs/.",
        HelpName = "DIR",
    };

    public RunCommand()
        : base("run", "Emulate one scenario.")
    {
        _scenario = new ScenarioOptions(this);
        Add(_out);
        Add(_json);
        Add(_trace);
        Add(_noReport);
        _execution = new ExecutionOptions(this);
    }

    public override async Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        using var interruption = new InterruptHandler();
        var clock = new RunClock();
        Func<RunExecutor> createExecutor = _execution.Read(arguments);
        string? path = arguments.GetValue(_out);
        if (path is not null)
            ResultsFolder.CheckUsable(path);
        LoadedScenario loaded = _scenario.Load(arguments);
        if (loaded.ProtocolInput is not null)
            _execution.RequireKey(arguments);
        RunSetup setup = loaded.Setup with
        {
            Trace = arguments.GetValue(_trace),
            KeepsTimeline = !arguments.GetValue(_noReport),
        };

        await using RunExecutor executor = createExecutor();
        var folder = ResultsFolder.Create(path, loaded);
        Logs.AddFile(folder["run.log"]);
        Log.Debug(
            "wsnemu {Version} starts a run on {Topology}",
            BuildInfo.Version,
            loaded.Table?.Description ?? "a generated network"
        );
        RunResult result;
        var rows = new RowFiles(folder, setup);
        using (rows)
            result = await executor.RunAsync(setup, rows, clock, interruption.Token);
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

        if (arguments.GetValue(_json))
        {
            Logs.Warn([.. result.Warnings, .. RunSummary.Violations(result)]);
            Output.Line(JsonText.Of(result));
        }
        else
        {
            RunSummary.Print(result, loaded, folder.Path);
        }

        if (result.Execution.Failure is { } failure)
            throw new ClusterException($"{failure} The results so far are in {folder.Path}");
        return result.Ended == Ending.Interrupted ? ExitCode.Interrupted
            : result.Violations.Count > 0 ? ExitCode.CheckFailed
            : ExitCode.Done;
    }
}
