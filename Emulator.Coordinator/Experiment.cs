using System.Globalization;
using Akka.Actor;
using Akka.Configuration;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Nodes.Actors;

namespace Emulator.Coordinator;

/// <summary>
/// Runs a scenario in this process, with the result that <c>wsnemu run</c> gives. It touches no file, port or console.
/// </summary>
public sealed class Experiment
{
    internal const int MaxThreads = 256;

    private static readonly Config Silent = ConfigurationFactory
        .ParseString(
            "akka { loglevel = OFF, stdout-loglevel = OFF, loggers = [], "
                + "coordinated-shutdown.run-by-clr-shutdown-hook = off }"
        )
        .WithFallback(RuntimeConfig.Load());

    private readonly Scenario _scenario;

    /// <summary>Nothing is checked or started until <see cref="RunAsync"/>.</summary>
    public Experiment(Scenario scenario) => _scenario = scenario ?? throw new ArgumentNullException(nameof(scenario));

    /// <summary>
    /// Your own sensors, in metres, in place of <c>topology.file</c>. Without them the network is generated.
    /// </summary>
    public IReadOnlyList<(string Id, double X, double Y, double Z)>? Sensors { get; init; }

    /// <summary>
    /// How many threads share the sensors, which never changes the result. By default it follows from the network's
    /// size and the cores.
    /// </summary>
    public int? Threads
    {
        get;
        init =>
            field = value is null or (>= 1 and <= MaxThreads)
                ? value
                : throw new ArgumentOutOfRangeException(nameof(Threads), value, $"Use from 1 to {MaxThreads} threads.");
    }

    /// <summary>Runs the scenario to its end. Any number of runs may go on at once.</summary>
    /// <param name="cancellationToken">Abandons the run.</param>
    /// <exception cref="ScenarioException">The scenario cannot be run.</exception>
    /// <exception cref="OperationCanceledException">
    /// The run was cancelled. It gives no result, so that a partial one cannot be taken for a complete one.
    /// </exception>
    public async Task<Outcome> RunAsync(CancellationToken cancellationToken = default)
    {
        // Messages must not depend on the caller's culture, which an async method restores when it returns.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var clock = new RunClock();
        RunSetup setup = await Task.Run(Prepare, cancellationToken).ConfigureAwait(false);
        int threads = Threads ?? Emulation.ThreadsFor(setup.Network.Participants, Environment.ProcessorCount);
        var host = new RunHost(LocalPlacement.Props(threads)) { Clock = clock };
        var system = ActorSystem.Create("wsnemu", Silent);
        try
        {
            RunResult result = await new Emulation(system)
                .RunAsync(setup, host, cancellationToken)
                .ConfigureAwait(false);
            cancellationToken.ThrowIfCancellationRequested();
            return new Outcome(result);
        }
        finally
        {
            // This is not awaited. Stopping takes as long as starting did, and never ends if a protocol is stuck.
            _ = system.Terminate();
        }
    }

    private RunSetup Prepare()
    {
        TopologySettings topology = Sensors is null
            ? _scenario.Topology
            : _scenario.Topology with
            {
                File = nameof(Sensors),
            };
        Scenario resolved = (_scenario with { Topology = topology }).Resolve();
        Network network = Sensors is null
            ? NetworkBuilder.Generate(resolved)
            : NetworkBuilder.FromDeployment(resolved, Deploy(Sensors));
        return new RunSetup(resolved, network).Validated();
    }

    private static Deployment Deploy(IReadOnlyList<(string Id, double X, double Y, double Z)> sensors)
    {
        if (sensors.Count is 0 or > TopologySettings.MaxSensors)
            throw new ScenarioException("topology", $"must have from 1 to {TopologySettings.MaxSensors:N0} sensors.");
        var ids = new HashSet<string>(StringComparer.Ordinal);
        foreach (var (id, x, y, z) in sensors)
        {
            if (string.IsNullOrEmpty(id) || !ids.Add(id))
                throw new ScenarioException("topology", $"has a sensor whose id, \"{id}\", is empty or not its own.");
            if (Math.Max(Math.Max(Math.Abs(x), Math.Abs(y)), Math.Abs(z)) is not <= TopologySettings.MaxDistance)
            {
                throw new ScenarioException(
                    "topology",
                    $"places sensor \"{id}\" at no number, or further than {TopologySettings.MaxDistance:N0} m away."
                );
            }
        }

        return new Deployment(
            [.. sensors.Select(sensor => sensor.Id)],
            [.. sensors.Select(sensor => new Position(sensor.X, sensor.Y, sensor.Z))]
        );
    }
}
