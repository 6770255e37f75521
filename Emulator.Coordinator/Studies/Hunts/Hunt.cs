using Akka.Actor;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Studies.Hunts;

/// <summary>
/// Random fault injection: runs a scenario under one fault schedule after another, each with the next seed, until a
/// check fails. Runs execute in parallel but are counted in order, so the outcome does not depend on the number of
/// cores.
/// </summary>
internal sealed class Hunt(ActorSystem system, RunSetup start)
{
    public bool Collects => start.Scenario.Traffic.Collects;

    public int Runs { get; private set; }

    public Judged Judged { get; private set; } = new(0, 0);

    /// <summary>The fewest broadcasts that were checked in any one run.</summary>
    public int? MinJudgedBroadcasts { get; private set; }

    /// <summary>The runs that reached the limit of virtual time or of broadcasts before their schedule's end.</summary>
    public int RunsCutShort { get; private set; }

    /// <summary>Builds the setup of the given run, counted from 0.</summary>
    public static RunSetup SetupOfRun(RunSetup start, int run)
    {
        Scenario scenario = start.Scenario with { Seed = unchecked(start.Scenario.Seed + run) };
        Network network =
            scenario.Topology.File is null && start.Legs is null
                ? NetworkBuilder.Generate(scenario)
                : NetworkBuilder.FromDeployment(scenario, start.Network.Deployment);
        return start with { Scenario = new FaultGenerator(scenario, network).Generate(), Network = network };
    }

    /// <summary>Returns the first run that breaks a check, if any does.</summary>
    public async Task<Trial?> RunAsync(int runs, int threads, Action? progress, CancellationToken stop)
    {
        var running = new Queue<Task<Trial>>();
        int next = 0;
        while (Runs < runs)
        {
            for (; next < runs && running.Count < threads; next++)
            {
                int run = next;
                running.Enqueue(Task.Run(() => Trial.RunAsync(system, SetupOfRun(start, run), stop), stop));
            }

            Trial trial = await running.Dequeue();
            var (backbones, broadcasts) = trial.Result.Judged;
            Runs++;
            Judged = new Judged(Judged.Backbones + backbones, Judged.Broadcasts + broadcasts);
            if (trial.Violation is not null)
                return trial;
            bool sentTheMaximum = trial.Result.Broadcasts.Sent == TrafficSettings.MaxRequestedBroadcasts;
            if (sentTheMaximum || trial.Result.Ended == Ending.MaxTime)
                RunsCutShort++;
            MinJudgedBroadcasts = Math.Min(MinJudgedBroadcasts ?? broadcasts, broadcasts);
            progress?.Invoke();
        }

        return null;
    }
}
