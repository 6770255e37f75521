using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Planners.Emcds;

/// <summary>
/// A planner that follows the steps of EMCDS, or the first of them. It makes no relay of a sensor that cannot pay for
/// it.
/// </summary>
internal abstract class LayeredPlanner(string name, string description) : RelayPlanner(name, description)
{
    protected abstract int[] SelectRelays(EmcdsBackbone backbone);

    protected sealed override BackboneProblem CreateProblem(Scenario scenario, Network network) =>
        new(network.Links.TwoWay, network.Source, scenario.Planner.Rooted, new BatteryLevels(network, scenario));

    protected sealed override IEnumerable<int> ChooseRelays(BackboneProblem problem, Scenario scenario, Network network)
    {
        var batteries = new BatteryLevels(network, scenario);
        return problem.WithoutRedundantSource(
            SelectRelays(new EmcdsBackbone(network, batteries, sensor => batteries.AliveDegree(sensor)))
        );
    }
}
