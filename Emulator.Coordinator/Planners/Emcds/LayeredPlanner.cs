using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Planners.Emcds;

/// <summary>
/// A planner that runs some or all of the steps of EMCDS. It never picks a relay whose battery cannot pay for a
/// broadcast.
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
