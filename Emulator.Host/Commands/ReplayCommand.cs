using System.CommandLine;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Settings;
using Emulator.Host.Cluster;
using Emulator.Host.Commands.Options;
using Emulator.Host.Execution;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Hosting;
using Emulator.Host.Results;
using Emulator.Host.Results.Traces;
using Emulator.Host.Terminal;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;
using Emulator.Nodes.Messages;

namespace Emulator.Host.Commands;

internal sealed class ReplayCommand : CliCommand
{
    private readonly Argument<string> _folder = new("dir")
    {
        Description = "A results folder. Nothing in it is changed.",
    };
    private readonly DispatcherOption _dispatcher;
    private readonly Option<bool> _json = JsonOption();
    private readonly Option<string> _out = CliOption.Text(
        "--out",
        "DIR",
        "Also write the run into this new folder. This finishes a run that was killed."
    );
    private readonly ExecutionOptions _execution;

    public ReplayCommand()
        : base("replay", "Run a results folder again and compare the digests.")
    {
        Add(_folder);
        Add(_out);
        Add(_json);
        _execution = new ExecutionOptions(this);
        _dispatcher = new DispatcherOption(this);
    }

    public override async Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        using var interrupt = new InterruptHandler();
        var clock = new RunClock();
        Func<RunExecutor> createExecutor = _execution.Read(arguments);
        SensorDispatcher dispatcher = _dispatcher.Read(arguments);
        string folder = arguments.GetRequiredValue(_folder);
        string? outPath = arguments.GetValue(_out);
        RecordedRun? recorded = ReadResult(folder, outPath);
        if (outPath is not null)
            ResultsFolder.CheckUsable(outPath);
        var loaded = new LoadedScenario(Path.Combine(folder, ResultsFolder.ScenarioFile), []);
        if (loaded.ProtocolInput is not null)
            _execution.RequireKey(arguments);
        if (recorded is not null)
            Logs.Warn(BuildWarnings(recorded, loaded));

        RunSetup setup = (outPath is null ? loaded.Setup : TraceRequest.Restore(folder, loaded.Setup)) with
        {
            Dispatcher = dispatcher,
            InterruptAt = recorded?.InterruptedAt ?? SimTime.Never,
            KeepsTimeline = outPath is not null,
        };
        await using RunExecutor executor = createExecutor();
        ResultsFolder? output = outPath is null ? null : ResultsFolder.Create(outPath, loaded);
        RunResult result = output is null
            ? await executor.RunAsync(setup, new RunObserver(), clock, interrupt.Token)
            : await new RunRecorder(executor, output, loaded).RunAsync(setup, clock, interrupt.Token);
        if (result.Execution.Failure is { } failure)
            throw new ClusterException(failure);
        if (interrupt.Token.IsCancellationRequested)
            return ExitCode.Interrupted;

        string? difference = recorded is null
            ? new UnfinishedRun(folder).Difference(output!)
            : recorded.Difference(result);
        var replay = new ReplayResult(
            difference is null,
            difference,
            result.Digest,
            recorded?.Digest,
            result.ToolVersion,
            recorded?.ToolVersion
        );
        if (output is not null && !arguments.GetValue(_json))
        {
            RunSummary.Print(result, loaded, output.Path);
            Output.Line();
        }

        Print(replay, arguments.GetValue(_json));
        return replay.Matches ? ExitCode.Done : ExitCode.CheckFailed;
    }

    /// <summary>Returns null for the folder of a killed run, which can be replayed only into a new folder.</summary>
    private static RecordedRun? ReadResult(string folder, string? outPath)
    {
        if (!UnfinishedRun.IsIn(folder))
            return RecordedRun.Read(folder);
        if (outPath is not null)
            return null;
        throw new InputException(
            folder,
            $"there is no {ResultsFolder.ResultFile} here, so this run was killed or is still going. "
                + "To finish it into a new folder, add --out DIR."
        );
    }

    private static IEnumerable<string> BuildWarnings(RecordedRun recorded, LoadedScenario loaded)
    {
        if (recorded.ToolVersion != BuildInfo.Version)
            yield return $"The folder was written by wsnemu {recorded.ToolVersion}, and this is {BuildInfo.Version}.";
        if (recorded.ProtocolAssembly != ProtocolCatalog.BuildOf(loaded.Scenario.Protocol))
        {
            yield return loaded.Command is null
                ? "The protocol's assembly differs from the one that wrote this folder."
                : "The protocol's files differ from those that wrote this folder.";
        }
    }

    private static void Print(ReplayResult replay, bool asJson)
    {
        Output.Line(asJson ? JsonText.Of(replay) : Describe(replay));
        if (replay is { Matches: false, RecordedToolVersion: { } version } && version != BuildInfo.Version)
        {
            Logs.Warn([
                $"Some results have changed since {version}. "
                    + "The manual's page \"Upgrading\", docs/upgrading.md, says which and why.",
            ]);
        }
    }

    private static string Describe(ReplayResult replay) =>
        replay switch
        {
            { Matches: true, RecordedDigest: null } => "The replay matches every row that the killed run had written.",
            { Matches: true } => $"The replay matches: digest {replay.Digest}.",
            { RecordedDigest: null } =>
                $"The replay differs from the rows that the killed run had written to {replay.Difference}. "
                    + "The scenario, the protocol or wsnemu has changed since.",
            { Difference: "digest" } =>
                $"The replay differs: its digest is {replay.Digest}, and the folder's is {replay.RecordedDigest}.",
            _ => "The replay differs: the digest is the same, "
                + $"but \"{replay.Difference}\" in {ResultsFolder.ResultFile} is not.",
        };

    /// <summary>The output of <c>--json</c>. A killed run has no recorded digest or version.</summary>
    private sealed record ReplayResult(
        bool Matches,
        string? Difference,
        string Digest,
        string? RecordedDigest,
        string ToolVersion,
        string? RecordedToolVersion
    );
}
