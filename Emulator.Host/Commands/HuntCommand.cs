using System.CommandLine;
using Akka.Actor;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Studies.Hunts;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Hosting;
using Emulator.Host.Reports;
using Emulator.Host.Results;
using Emulator.Host.Terminal;
using Emulator.Host.UserMessages;
using Serilog;

namespace Emulator.Host.Commands;

internal sealed class HuntCommand : CliCommand
{
    private const int DefaultRuns = 100;

    private readonly ScenarioOptions _scenario;
    private readonly Option<bool> _json = JsonOption();
    private readonly Option<string> _runs = new("--runs")
    {
        Description = $"How many random schedules to try. Default: {DefaultRuns}.",
        HelpName = "N",
    };
    private readonly Option<string> _threads = new("--threads")
    {
        Description = "Runs at a time. Default: one per core.",
        HelpName = "N",
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The results folder. By default a new one under runs/.",
        HelpName = "DIR",
    };

    public HuntCommand()
        : base("hunt", "Try random faults on a scenario, and shrink the first run that breaks a check.")
    {
        _scenario = new ScenarioOptions(this);
        foreach (Option option in (Option[])[_runs, _threads, _out, _json])
            Add(option);
    }

    public override async Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        using var interruption = new InterruptHandler();
        int runs = NodeOptions.Count(arguments, _runs, 1_000_000_000) ?? DefaultRuns;
        int threads = NodeOptions.Count(arguments, _threads, NodeOptions.MaxThreads) ?? Environment.ProcessorCount;
        string? path = arguments.GetValue(_out);
        if (path is not null)
            ResultsFolder.CheckUsable(path);
        LoadedScenario loaded = _scenario.Load(arguments);
        loaded.WithErrorLocation(() => Hunt.SetupOfRun(loaded.Setup, run: 0));
        if (loaded.Scenario.Checks.Delivery is null)
        {
            Log.Warning(
                "checks.delivery is not set, so a broadcast that misses sensors is no failure. "
                    + "Try --set checks.delivery=1"
            );
        }

        var folder = ResultsFolder.Create(path, loaded);
        Logs.AddFile(folder["run.log"]);

        ActorSystem system = ActorSystems.CreateLocal(isQuiet: true);
        var hunt = new Hunt(system, loaded.Setup);
        Trial? failure = null;
        Shrinker? shrinker = null;
        try
        {
            failure = await ProgressBar.ShowDuring(show =>
                hunt.RunAsync(
                    runs,
                    threads,
                    () => show((double)hunt.Runs / runs, $"{hunt.Runs:N0} runs"),
                    interruption.Token
                )
            );

            // A handler that never returns is not shrunk, because each try would leave a thread spinning.
            if (failure is { Result.Execution.IsStuck: false })
            {
                Log.Information("Run {Run} broke the {Check} check. Shrinking it", hunt.Runs, failure.Violation!.Check);
                await (shrinker = new Shrinker(system, failure, HuntFiles.Sensors, interruption.Token)).RunAsync();
            }
        }
        catch (OperationCanceledException)
        {
            // What has been found so far is still worth writing.
        }
        catch (ScenarioException exception)
        {
            throw new InputException($"with seed {loaded.Scenario.Seed + hunt.Runs}", exception.Message);
        }

        Trial? minimal = shrinker?.Best ?? failure;
        HuntResult result = HuntFiles.Write(folder, hunt, failure, minimal, interruption.Token.IsCancellationRequested);
        if (minimal is { Result.Execution.IsStuck: false })
            await HuntFiles.RecordAsync(folder, system, minimal.Setup);
        HuntReport.Write(folder.Path);
        if (arguments.GetValue(_json))
            Output.Line(JsonText.Of(result));
        else
            Print(result, folder);
        return result.Minimal is not null ? ExitCode.CheckFailed
            : result.Interrupted ? ExitCode.Interrupted
            : ExitCode.Done;
    }

    private static void Print(HuntResult result, ResultsFolder folder)
    {
        Output.Line(
            result.Failure is null
                ? "No check failed in "
                    + $"{Wording.Counted(result.Runs, "run")}{(result.Interrupted ? " before the interruption" : "")}.\n"
                : $"Run {result.Runs:N0} broke a check.\n"
        );
        List<(string, string)> rows =
        [
            (
                "Judged",
                $"{Wording.Counted(result.Judged.Backbones, "backbone")} and "
                    + $"{Wording.Counted(result.Judged.Broadcasts, "broadcast")}"
                    + (
                        result.LeastBroadcastsJudged is > 0 and var least
                            ? $", at least {least:N0} in each run that passed"
                            : ""
                    )
            ),
        ];
        if (result is { Failure: { } failure, Minimal: { } minimal })
        {
            Violation violation = minimal.Violation;
            rows.AddRange(
                ("Found", $"{Size(failure)}, seed {failure.Seed}"),
                ("Shrunk to", Size(minimal)),
                ("Check", $"{violation.Check} at {SettingText.Of(violation.TimeS)} s: {violation.Message}"),
                ("Sensors", Output.Abbreviate(violation.Sensors, 60)),
                ("Repeat", $"wsnemu run {folder[HuntFiles.Minimal]} --trace")
            );
        }

        Output.Table([.. rows, ("Results", folder.Path), ("Report", ReportPage.PathIn(folder.Path))]);

        static string Size(HuntCase run) =>
            $"{Wording.Counted(run.Sensors, "sensor")}, {Wording.Counted(run.Faults, "fault")} and "
            + $"{Wording.Counted(run.Broadcasts, "broadcast")}";
    }
}
