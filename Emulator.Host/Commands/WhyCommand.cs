using System.CommandLine;
using System.Text.Json.Nodes;
using Emulator.Coordinator.Diagnosis;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Traffic;
using Emulator.Host.Cluster;
using Emulator.Host.Commands.Options;
using Emulator.Host.Execution;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Hosting;
using Emulator.Host.Results;
using Emulator.Host.Terminal;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;

namespace Emulator.Host.Commands;

internal sealed class WhyCommand : CliCommand
{
    private readonly Argument<string> _folder = new("dir")
    {
        Description = "A run's results folder. Nothing in it is changed.",
    };
    private readonly Option<string> _sensor = CliOption.Text("--sensor", "ID", "Explain only this sensor's misses.");
    private readonly Option<string> _broadcast = CliOption.Text(
        "--broadcast",
        "N",
        "Explain only this broadcast, or this interval of readings."
    );
    private readonly Option<bool> _json = JsonOption();
    private readonly ExecutionOptions _execution;

    public WhyCommand()
        : base("why", "Run a results folder again, and say why broadcasts or readings were missed.")
    {
        Add(_folder);
        Add(_sensor);
        Add(_broadcast);
        Add(_json);
        _execution = new ExecutionOptions(this);
    }

    public override async Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        using var interrupt = new InterruptHandler();
        var clock = new RunClock();
        Func<RunExecutor> createExecutor = _execution.Read(arguments);
        string folder = arguments.GetRequiredValue(_folder);
        var recorded = RecordedRun.Read(folder);
        if (recorded.Broadcasts == 0)
            throw new InputException(folder, "this run sent no broadcast.");
        int? broadcast = arguments.GetCount(_broadcast, recorded.Broadcasts);
        var loaded = new LoadedScenario(Path.Combine(folder, ResultsFolder.ScenarioFile), []);
        if (loaded.ProtocolInput is not null)
            _execution.RequireKey(arguments);
        int? sensor = arguments.GetSensor(_sensor, loaded.Setup.Network);

        SimTime? stop = EarlyStop(recorded, loaded, broadcast);
        RunSetup setup = loaded.Setup.WithoutTwin() with
        {
            InterruptAt = stop ?? recorded.InterruptedAt,
            Explains = broadcast ?? 0,
        };
        var tally = new MissTally(sensor, broadcast is not null);
        await using RunExecutor executor = createExecutor();
        RunResult result = await executor.RunAsync(setup, tally, clock, interrupt.Token);
        if (result.Execution.Failure is { } failure)
            throw new ClusterException(failure);
        if (interrupt.Token.IsCancellationRequested)
            return ExitCode.Interrupted;

        var schedule = new InjectionSchedule(loaded.Scenario);
        string? difference =
            stop is null && result.Digest != recorded.Digest
                ? $"its digest is {result.Digest}, and the folder's is {recorded.Digest}"
                : RowDifference(
                    folder,
                    tally.Rows.Where(row => stop is null || schedule.ClosingTimeOf(row.Number) <= stop)
                );
        if (difference is not null)
            Logs.Warn([DifferenceWarning(difference, recorded)]);
        if (broadcast > result.Broadcasts.Sent)
            throw new InputException(folder, $"the run now ends before broadcast {broadcast}.");
        Print(tally, arguments.GetValue(_json), matches: difference is null, stop is null ? "digest" : "broadcasts");
        return difference is null ? ExitCode.Done : ExitCode.CheckFailed;
    }

    /// <summary>
    /// A run that stops early has no digest to compare. So it goes to the end if that takes little longer, or if
    /// another build wrote the folder.
    /// </summary>
    private static SimTime? EarlyStop(RecordedRun recorded, LoadedScenario loaded, int? broadcast)
    {
        bool isSameBuild =
            recorded.ToolVersion == BuildInfo.Version
            && recorded.ProtocolAssembly == ProtocolCatalog.BuildOf(loaded.Scenario.Protocol);
        if (broadcast is null || !isSameBuild)
            return null;
        SimTime closingTime = new InjectionSchedule(loaded.Scenario).ClosingTimeOf(broadcast.Value);
        SimTime stop = HistoryRecorder.WatchEnd(loaded.Scenario.Traffic, closingTime);
        double share = (double)stop.Seconds / recorded.Number("virtual_time_s");
        double runS = recorded.Number("execution", "run_s");
        double untilStopS = recorded.Number("execution", "setup_s") + (share * runS);
        return share >= 1 || (1 - share) * runS <= untilStopS / 4 ? null : stop;
    }

    private static string? RowDifference(string folder, IEnumerable<BroadcastRow> rows)
    {
        string path = Path.Combine(folder, RowFiles.Broadcasts);
        if (!File.Exists(path))
            throw new InputException(path, "no such file, so the run cannot be checked against its folder.");
        return rows.Zip(File.ReadLines(path).Skip(1).Append(""))
            .Where(pair => !$"{pair.Second},".StartsWith($"{RowFiles.Format(pair.First)},", StringComparison.Ordinal))
            .Select(pair => $"broadcast {pair.First.Number} is not as in {RowFiles.Broadcasts}")
            .FirstOrDefault();
    }

    private static string DifferenceWarning(string difference, RecordedRun recorded) =>
        $"The run did not repeat itself: {difference}. The answer is about the new run. "
        + (
            recorded.ToolVersion == BuildInfo.Version
                ? "The scenario, the protocol or wsnemu has changed since."
                : $"docs/upgrading.md says which results have changed since {recorded.ToolVersion}."
        );

    private static void Print(MissTally tally, bool asJson, bool matches, string compared)
    {
        if (asJson)
        {
            string text = tally.Answer is null
                ? JsonText.Of(new { tally.Misses, tally.Causes })
                : JsonText.Of(tally.Answer);
            JsonNode json = JsonNode.Parse(text)!;
            json["matches"] = matches;
            json["compared"] = compared;
            Output.Line(JsonText.Of(json));
        }
        else if (tally.Answer is { } answer)
        {
            foreach (string line in answer.Lines)
                Output.Line(line);
        }
        else
        {
            PrintCauses(tally);
        }
    }

    private static void PrintCauses(MissTally tally)
    {
        Output.Line(tally.Misses == 0 ? "Nothing was missed." : $"{tally.Misses:N0} missed, by cause:");
        foreach (var (cause, count, example) in tally.Causes)
        {
            Output.Line();
            Output.Line($"{SettingText.Of(cause)}: {count:N0} ({100.0 * count / tally.Misses:0.#}%). For example:");
            foreach (string line in example.Lines)
                Output.Line($"  {line}");
        }
    }
}
