using System.CommandLine;
using Akka.Actor;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Studies.Hunts;
using Emulator.Host.Commands.Options;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Hosting;
using Emulator.Host.Reports;
using Emulator.Host.Results;
using Emulator.Host.Terminal;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Messages;
using Serilog;

namespace Emulator.Host.Commands;

internal sealed class HuntCommand : CliCommand
{
    private const int DefaultRuns = 100;

    private readonly ScenarioOptions _scenario;
    private readonly DispatcherOption _dispatcher;
    private readonly Option<bool> _json = JsonOption();
    private readonly Option<string> _runs = CliOption.Text(
        "--runs",
        "N",
        $"How many random schedules to try. Default: {DefaultRuns}."
    );
    private readonly Option<string> _threads = CliOption.Text(
        "--threads",
        "N",
        "Runs at a time. Default: one per core."
    );
    private readonly Option<string> _out = CliOption.Out();

    public HuntCommand()
        : base("hunt", "Try random faults on a scenario, and shrink the first run that breaks a check.")
    {
        _scenario = new ScenarioOptions(this);
        foreach (Option option in (Option[])[_runs, _threads, _out, _json])
            Add(option);
        _dispatcher = new DispatcherOption(this);
    }

    public override async Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        using var interrupt = new InterruptHandler();
        int runs = arguments.GetCount(_runs, 1_000_000_000) ?? DefaultRuns;
        int threads = arguments.GetCount(_threads, NodeOptions.MaxThreads) ?? Environment.ProcessorCount;
        SensorDispatcher dispatcher = _dispatcher.Read(arguments);
        string? path = arguments.GetValue(_out);
        if (path is not null)
            ResultsFolder.CheckUsable(path);
        LoadedScenario loaded = _scenario.Load(arguments);
        loaded.WithErrorLocation(() => Hunt.SetupOfRun(loaded.Setup, run: 0));
        if (loaded.Scenario.Checks.Delivery is null)
        {
            Log.Warning(
                "checks.delivery is not set, so a missed broadcast or reading is no failure. "
                    + "Try --set checks.delivery=1"
            );
        }

        var folder = ResultsFolder.Create(path, loaded);
        Logs.AddFile(folder["run.log"]);

        ActorSystem system = ActorSystems.CreateLocal(isQuiet: true);
        var hunt = new Hunt(system, loaded.Setup with { Dispatcher = dispatcher });
        Trial? failure = null;
        Shrinker? shrinker = null;
        try
        {
            failure = await ProgressBar.ShowDuring(show =>
                hunt.RunAsync(
                    runs,
                    threads,
                    () => show((double)hunt.Runs / runs, $"{hunt.Runs:N0} runs"),
                    interrupt.Token
                )
            );

            // A handler that never returns is not shrunk, because each try would leave a thread spinning.
            if (failure is { Result.Execution.IsStuck: false })
            {
                Log.Information("Run {Run} broke the {Check} check. Shrinking it", hunt.Runs, failure.Violation!.Check);
                shrinker = new Shrinker(system, failure, HuntFiles.Sensors, interrupt.Token);
                await shrinker.RunAsync();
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

        WarnOfLimits(hunt, shrinker);
        Trial? minimal = shrinker?.Best ?? failure;
        HuntResult result = HuntFiles.Write(
            folder,
            loaded.Scenario,
            hunt,
            failure,
            minimal,
            interrupt.Token.IsCancellationRequested
        );
        if (minimal is { Result.Execution.IsStuck: false })
            await HuntFiles.RecordAsync(folder, system, minimal.Setup);
        HuntReport.Write(folder.Path);
        if (arguments.GetValue(_json))
            Output.Line(JsonText.Of(result));
        else
            HuntSummary.Print(result, folder);
        if (result.Minimal is not null)
            return ExitCode.CheckFailed;
        return result.Interrupted ? ExitCode.Interrupted : ExitCode.Done;
    }

    private static void WarnOfLimits(Hunt hunt, Shrinker? shrinker)
    {
        if (hunt.RunsCutShort > 0)
        {
            Log.Warning(
                "{Count:N0} of the runs stopped early, at the limit of virtual time or of broadcasts. "
                    + "Lower hunt.intervals or checks.recovery",
                hunt.RunsCutShort
            );
        }

        if (shrinker?.Tries == Shrinker.MaxTries)
            Log.Warning("Shrinking stopped at its limit of {Tries:N0} runs. A smaller case may exist", shrinker.Tries);
    }
}
