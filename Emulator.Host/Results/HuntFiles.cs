using System.Text.Json.Serialization;
using Akka.Actor;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Studies.Hunts;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Topologies;

namespace Emulator.Host.Results;

/// <summary><c>hunt.json</c>, field for field.</summary>
internal sealed record HuntResult(
    int Version,
    string ToolVersion,
    int Runs,
    bool Interrupted,
    Judged Judged,
    [property: JsonPropertyName("least_broadcasts_judged")] int? MinBroadcastsJudged,
    HuntCase? Failure,
    HuntCase? Minimal,
    string Protocol,
    IReadOnlyDictionary<string, string> Settings,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool Collects = false
);

/// <summary>A run that breaks a check.</summary>
internal sealed record HuntCase(long Seed, int Sensors, int Faults, int Broadcasts, Violation Violation);

/// <summary>Writes what a hunt found into its folder.</summary>
internal static class HuntFiles
{
    public const string Result = "hunt.json";
    public const string MinimalResult = "minimal.result.json";
    public const string Minimal = "minimal.yaml";
    public const string Sensors = "minimal.csv";

    /// <summary>An interrupted hunt may leave a failure that is too large to trace.</summary>
    private const int MaxSensorsTraced = 1000;

    public static HuntResult Write(
        ResultsFolder folder,
        Scenario scenario,
        Hunt hunt,
        Trial? failure,
        Trial? minimal,
        bool interrupted
    )
    {
        var result = new HuntResult(
            Version: 1,
            BuildInfo.Version,
            hunt.Runs,
            interrupted,
            hunt.Judged,
            hunt.MinJudgedBroadcasts,
            Save(folder, "failure.yaml", failure),
            Save(folder, Minimal, minimal),
            ProtocolCatalog.Describe(scenario.Protocol).Name,
            ChangedSettings.Of(folder.PointAtCopies(scenario)),
            hunt.Collects
        );
        File.WriteAllText(folder[Result], JsonText.Of(result) + "\n");
        return result;
    }

    /// <summary>Runs the minimal failure once more, for its report.</summary>
    public static async Task RecordAsync(ResultsFolder folder, ActorSystem system, RunSetup minimal)
    {
        RunSetup setup = minimal with
        {
            KeepsTimeline = true,
            Trace = minimal.Network.Participants <= MaxSensorsTraced,
        };
        var keeper = new TimelineObserver();
        RunResult result = await new Emulation(system).RunAsync(
            setup,
            new RunHost(LocalPlacement.Props(threads: 1)) { Observer = keeper },
            CancellationToken.None
        );
        TimelineFile.Write(folder.Path, keeper.Timeline!, setup);
        await File.WriteAllTextAsync(folder[MinimalResult], JsonText.Of(result) + "\n");
    }

    private static HuntCase? Save(ResultsFolder folder, string name, Trial? trial)
    {
        if (trial is not { Setup: var (scenario, network), Violation: { } violation })
            return null;
        Scenario saved = folder.PointAtCopies(scenario);
        if (name == Minimal && scenario.Topology.File == Sensors)
        {
            TopologyExport.Write(network, folder[Sensors]);
            saved = saved with { Topology = scenario.Topology };
        }

        File.WriteAllText(folder[name], ScenarioWriter.Complete(saved));
        return new HuntCase(
            scenario.Seed,
            network.Participants,
            scenario.Faults.Count,
            scenario.Traffic.Broadcasts!.Value,
            violation
        );
    }
}
