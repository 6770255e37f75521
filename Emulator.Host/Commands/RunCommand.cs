using System.CommandLine;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Host.Cluster;
using Emulator.Host.Commands.Options;
using Emulator.Host.Execution;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Hosting;
using Emulator.Host.Results;
using Emulator.Host.Terminal;
using Emulator.Nodes.Messages;

namespace Emulator.Host.Commands;

internal sealed class RunCommand : CliCommand
{
    private readonly ScenarioOptions _scenario;
    private readonly ExecutionOptions _execution;
    private readonly DispatcherOption _dispatcher;
    private readonly Option<bool> _json = JsonOption();
    private readonly TraceOptions _trace;
    private readonly Option<bool> _noReport = CliOption.Flag(
        "--no-report",
        "Write no report.html, and spend no time on watching the run."
    );
    private readonly Option<string> _out = CliOption.Out();

    public RunCommand()
        : base("run", "Emulate one scenario.")
    {
        _scenario = new ScenarioOptions(this);
        Add(_out);
        Add(_json);
        _trace = new TraceOptions(this);
        Add(_noReport);
        _execution = new ExecutionOptions(this);
        _dispatcher = new DispatcherOption(this);
    }

    public override async Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        using var interrupt = new InterruptHandler();
        var clock = new RunClock();
        Func<RunExecutor> createExecutor = _execution.Read(arguments, isOneRun: true);
        SensorDispatcher dispatcher = _dispatcher.Read(arguments);
        string? path = arguments.GetValue(_out);
        if (path is not null)
            ResultsFolder.CheckUsable(path);
        LoadedScenario loaded = _scenario.Load(arguments);
        if (loaded.ProtocolInput is not null)
            _execution.RequireKey(arguments);
        RunSetup setup = _trace.Apply(arguments, loaded.Setup) with
        {
            Dispatcher = dispatcher,
            KeepsTimeline = !arguments.GetValue(_noReport),
        };

        await using RunExecutor executor = createExecutor();
        var folder = ResultsFolder.Create(path, loaded);
        RunResult result = await new RunRecorder(executor, folder, loaded).RunAsync(setup, clock, interrupt.Token);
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
        if (result.Ended == Ending.Interrupted || result.Execution.TwinInterrupted)
            return ExitCode.Interrupted;
        return result.Violations.Count > 0 ? ExitCode.CheckFailed : ExitCode.Done;
    }
}
