using Akka.Actor;
using Akka.Configuration;
using Emulator.Coordinator.Diagnosis;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Timelines;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Actors;
using Emulator.Nodes.Radio.Tracing;

namespace Emulator.Coordinator.Tests;

/// <summary>Runs any scenario on any split, in this process.</summary>
internal static class Lab
{
    private static readonly ActorSystem System = ActorSystem.Create(
        "lab",
        ConfigurationFactory
            .ParseString("akka { loglevel = WARNING, log-dead-letters = off }")
            .WithFallback(RuntimeConfig.Load())
    );

    public static Position[] Line(int sensors) => [.. Enumerable.Range(0, sensors).Select(i => new Position(i, 0))];

    public static RunSetup Setup(Scenario scenario) =>
        new(scenario.Resolve(), NetworkBuilder.Generate(scenario.Resolve()));

    /// <summary>Ids are "1" to "n".</summary>
    public static RunSetup Setup(Scenario scenario, Position[] positions, double range, decimal[]? batteries = null) =>
        Setup(
            scenario with
            {
                Topology = scenario.Topology with { Range = range },
            },
            new Deployment(Ids(positions.Length), positions, batteries?[..positions.Length])
        );

    public static RunSetup Setup(Scenario scenario, Deployment deployment)
    {
        Scenario resolved = (scenario with { Topology = scenario.Topology with { File = "given" } }).Resolve(
            deployment.MeasuredLinks is not null
        );
        return new RunSetup(resolved, NetworkBuilder.FromDeployment(resolved, deployment));
    }

    public static string[] Ids(int sensors) => [.. Enumerable.Range(1, sensors).Select(id => $"{id}")];

    public static int Seeds(int usually) =>
        int.TryParse(Environment.GetEnvironmentVariable("WSNEMU_SEEDS"), out int seeds) ? seeds : usually;

    public static async Task<T[]> ForEachSeed<T>(Scenario scenario, int seeds, Func<RunSetup, Task<T>> run)
    {
        var results = new T[seeds];
        await Parallel.ForAsync(0, seeds, async (i, _) =>
            results[i] = await run(Setup(scenario with { Seed = i + 1 }))
        );
        return results;
    }

    /// <summary>Leaves out the fault-free twin, which would double the time of every test with faults.</summary>
    public static Task<Recording> Run(
        RunSetup setup,
        int threads = 1,
        Action<RunProgress>? progress = null,
        CancellationToken interrupt = default
    ) => RunWithTwin(setup.WithoutTwin(), threads, progress, interrupt);

    public static Task<Recording> RunWithTwin(
        RunSetup setup,
        int threads = 1,
        Action<RunProgress>? progress = null,
        CancellationToken interrupt = default
    ) => Run(setup, LocalPlacement.Props(threads), progress, interrupt: interrupt);

    public static async Task<Recording> Run(
        RunSetup setup,
        Props placement,
        Action<RunProgress>? progress = null,
        Recording? recording = null,
        CancellationToken interrupt = default
    )
    {
        recording ??= new Recording();
        using var emulation = new Emulation(System);
        recording.Result = await emulation.RunAsync(
            setup,
            new RunHost(placement) { Observer = recording, Progress = progress },
            interrupt
        );
        return recording;
    }
}

internal sealed class Recording : RunObserver
{
    public RunResult Result { get; set; } = null!;

    public List<BroadcastRow> Broadcasts { get; } = [];

    public List<BackboneRow> Backbones { get; } = [];

    public List<EventRow> Events { get; } = [];

    public List<TracedTransmission> Transmissions { get; } = [];

    public List<TracedReception> Receptions { get; } = [];

    public List<TracedDelivery> Deliveries { get; } = [];

    public List<MissAnalysis> Histories { get; } = [];

    /// <summary>The copies that were heard.</summary>
    public List<TracedReception> Frames => Receptions.FindAll(copy => copy.Outcome == CopyOutcome.Heard);

    public List<ReadingExplainer> Readings { get; } = [];

    public List<SensorRow> Sensors { get; } = [];

    public Timeline? Timeline { get; private set; }

    public override void OnTimeline(Timeline timeline) => Timeline = timeline;

    public override void OnBroadcast(in BroadcastRow row) => Broadcasts.Add(row);

    public override void OnBackbone(BackboneRow row) => Backbones.Add(row);

    public override void OnEvent(EventRow row) => Events.Add(row);

    public override void OnTransmission(in TracedTransmission row) => Transmissions.Add(row);

    public override void OnReception(in TracedReception row) => Receptions.Add(row);

    public override void OnDelivery(in TracedDelivery row) => Deliveries.Add(row);

    public override void OnHistory(MissAnalysis analysis) => Histories.Add(analysis);

    public override void OnHistory(ReadingExplainer readings) => Readings.Add(readings);

    public override void OnSensor(in SensorRow row) => Sensors.Add(row);
}
