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
using Emulator.Host.Terminal;

namespace Emulator.Host.Commands;

internal sealed class ReplayCommand : CliCommand
{
    private readonly Argument<string> _folder = new("dir")
    {
        Description = "A results folder. Nothing in it is changed.",
    };
    private readonly Option<bool> _json = JsonOption();
    private readonly ExecutionOptions _execution;

    public ReplayCommand()
        : base("replay", "Run a results folder again and compare the digests.")
    {
        Add(_folder);
        Add(_json);
        _execution = new ExecutionOptions(this);
    }

    public override async Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        using var interrupt = new InterruptHandler();
        Func<RunExecutor> createExecutor = _execution.Read(arguments);
        string folder = arguments.GetRequiredValue(_folder);
        var recorded = RecordedRun.Read(folder);
        var loaded = new LoadedScenario(Path.Combine(folder, ResultsFolder.ScenarioFile), []);
        if (loaded.ProtocolInput is not null)
            _execution.RequireKey(arguments);
        if (recorded.ToolVersion != BuildInfo.Version)
            Logs.Warn([$"The folder was written by wsnemu {recorded.ToolVersion}, and this is {BuildInfo.Version}."]);
        if (recorded.ProtocolAssembly != ProtocolCatalog.BuildOf(loaded.Scenario.Protocol.GetType()))
            Logs.Warn(["The protocol's assembly differs from the one that wrote this folder."]);

        RunSetup setup = loaded.Setup with { InterruptAt = recorded.InterruptedAt };
        await using RunExecutor executor = createExecutor();
        RunResult result = await executor.RunAsync(setup, new RunObserver(), new RunClock(), interrupt.Token);
        if (result.Execution.Failure is { } failure)
            throw new ClusterException(failure);
        if (interrupt.Token.IsCancellationRequested)
            return ExitCode.Interrupted;

        string? difference = recorded.Difference(result);
        bool matches = difference is null;
        Output.Line(
            arguments.GetValue(_json)
                ? JsonText.Of(
                    new
                    {
                        Matches = matches,
                        Difference = difference,
                        result.Digest,
                        RecordedDigest = recorded.Digest,
                        result.ToolVersion,
                        RecordedToolVersion = recorded.ToolVersion,
                    }
                )
                : difference switch
                {
                    null => $"The replay matches: digest {result.Digest}.",
                    "digest" =>
                        $"The replay differs: its digest is {result.Digest}, and the folder's is {recorded.Digest}.",
                    _ => $"The replay differs: the digest is the same, "
                        + $"but \"{difference}\" in {ResultsFolder.ResultFile} is not.",
                }
        );
        if (!matches && recorded.ToolVersion != BuildInfo.Version)
        {
            Logs.Warn([
                $"Some results have changed since {recorded.ToolVersion}. "
                    + "The manual's page \"Upgrading\", docs/upgrading.md, says which and why.",
            ]);
        }

        return matches ? ExitCode.Done : ExitCode.CheckFailed;
    }
}
