using System.Diagnostics;
using System.Runtime.InteropServices;
using Akka.Actor;
using Emulator.Coordinator.Planners;
using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Studies.Hunts;
using Emulator.Host.Files;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.Hosting;
using Emulator.Host.Plugins;
using Emulator.Host.Plugins.External;
using Emulator.Host.Sweeps.Tasks;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Sweeps.Processes;

/// <summary>Executes sweep tasks in this process, one at a time. It reads only the files in a task's bundle.</summary>
internal sealed class SweepTaskRunner(bool loadsCode)
{
    private readonly Lazy<ActorSystem> _system = new(() => ActorSystems.CreateLocal(isQuiet: true));

    /// <summary>Whether the protocol is a user's assembly or command.</summary>
    public static bool NamesCode(YamlNode scenario) =>
        scenario.Closest(ProtocolLibrary.Key) is YamlScalar { Text: not null }
        || CommandSection.CommandNode(scenario.Closest("protocol")) is not null;

    /// <summary>The program that the bundle's command needs, if neither the bundle nor this machine has it.</summary>
    public static string? MissingProgram(ScenarioBundle bundle)
    {
        YamlNode section = YamlReader.Read(bundle.Scenario, new Origin("the scenario")).Closest("protocol");
        return
            CommandSection.Words(section) is [var program, ..]
            && !program.StartsWith("./", StringComparison.Ordinal)
            && ProgramSearch.Find(program, folder: ".") is null
            ? program
            : null;
    }

    public async Task<RunRecord> RunAsync(SweepTask task)
    {
        var wall = Stopwatch.StartNew();
        var cpu = Environment.CpuUsage.TotalTime;
        RunRecord record;
        try
        {
            record = await ExecuteAsync(task);
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            record = RunRecord.Crash(
                exception is InputException or ScenarioException or CommandException
                    ? exception.Message
                    : $"{exception.GetType().Name}: {exception.Message}"
            );
        }

        return record with
        {
            RunS = Math.Round(wall.Elapsed.TotalSeconds, 4),
            RunCpuS = Math.Round((Environment.CpuUsage.TotalTime - cpu).TotalSeconds, 4),
        };
    }

    private async Task<RunRecord> ExecuteAsync(SweepTask task)
    {
        var (_, bundle, seed, dispatcher) = task;
        YamlNode scenario = YamlReader.Read(bundle.Scenario, new Origin($"seed {seed}"));
        if (!loadsCode && NamesCode(scenario))
        {
            throw new InputException(
                "a worker loads no protocol's assembly under --insecure, and runs no command. Use --key."
            );
        }
        var loaded = new LoadedScenario(scenario, [Override.Of("seed", $"{seed}")], (path, _) => Read(bundle, path));
        if (bundle.Mode == StudyMode.Plan)
        {
            PlannerResult plan = PlannerCatalog.Of(loaded.Scenario).Run(loaded.Scenario, loaded.Network);
            return RunRecord.Of(plan, loaded.Network);
        }

        RunSetup setup = loaded.Setup with { Dispatcher = dispatcher };
        Trial trial = await Trial.RunAsync(_system.Value, setup, CancellationToken.None);
        return RunRecord.Of(trial.Result);
    }

    private static InputFile Read(ScenarioBundle bundle, string path)
    {
        BundledFile file = bundle.Files.FirstOrDefault(file => file.Path == path)
            ?? throw new InputException(path, "this file did not come with the run.");
        return new InputFile(path, ImmutableCollectionsMarshal.AsArray(file.Bytes)!);
    }
}
