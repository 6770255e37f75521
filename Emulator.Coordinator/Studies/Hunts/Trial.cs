using Akka.Actor;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;

namespace Emulator.Coordinator.Studies.Hunts;

/// <summary>One finished run of a hunt.</summary>
/// <param name="Setup">What was run.</param>
/// <param name="Result">The run's result.</param>
/// <param name="Hits">The sensors that each fault hit, by the fault's number.</param>
internal sealed record Trial(RunSetup Setup, RunResult Result, IReadOnlyDictionary<int, IReadOnlyList<string>> Hits)
{
    public Violation? Violation => Result.Violations is [var first, ..] ? first : null;

    /// <summary>Runs a setup on one thread, and keeps none of its per-event output.</summary>
    public static async Task<Trial> RunAsync(ActorSystem system, RunSetup setup, CancellationToken stop)
    {
        stop.ThrowIfCancellationRequested();
        var hits = new HitRecorder();
        using var emulation = new Emulation(system);
        RunResult result = await emulation.RunAsync(
            setup,
            new RunHost(LocalPlacement.Props(threads: 1)) { Observer = hits },
            stop
        );
        stop.ThrowIfCancellationRequested();
        return new Trial(setup, result, hits.Hits);
    }

    private sealed class HitRecorder : RunObserver
    {
        public Dictionary<int, IReadOnlyList<string>> Hits { get; } = [];

        public override void OnEvent(EventRow row)
        {
            if (row.Fault is { } number)
                Hits[number] = [.. Hits.GetValueOrDefault(number, []).Union(row.Sensors)];
        }
    }
}
