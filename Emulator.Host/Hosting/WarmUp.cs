using Akka.Actor;
using Emulator.Coordinator;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Host.Hosting;

/// <summary>
/// Floods a tiny network on a spare core during set-up, and discards the result. That has the JIT compile the runtime,
/// which the first windows would otherwise do while every other region waits for them.
/// </summary>
internal static class WarmUp
{
    private static Thread? _thread;

    /// <summary>It has its own thread, because starting Akka blocks one and the pool is slow to add another.</summary>
    public static void Begin(int regions, Action? first = null)
    {
        _thread = new Thread(() =>
        {
            first?.Invoke();
            Flood(regions);
        })
        {
            IsBackground = true,
        };
        _thread.Start();
    }

    public static void Finish() => _thread?.Join();

    private static void Flood(int regions)
    {
        Scenario scenario = new Scenario
        {
            Protocol = BuiltInProtocol.Named("flooding"),
            Topology = new()
            {
                Nodes = 60,
                Width = 60,
                Height = 60,
            },
            Traffic = new() { Broadcasts = 8 },
        }.Resolve();
        var setup = new RunSetup(scenario, NetworkBuilder.Generate(scenario)) { KeepsTimeline = true };
        using ActorSystem system = ActorSystems.CreateLocal(isQuiet: true);
        using var emulation = new Emulation(system);
        emulation.RunAsync(setup, new RunHost(LocalPlacement.Props(regions)), CancellationToken.None).Wait();
    }
}
