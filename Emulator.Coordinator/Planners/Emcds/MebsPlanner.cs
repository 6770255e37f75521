using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Planners.Emcds;

internal sealed class MebsPlanner()
    : LayeredPlanner(
        "mebs",
        "The backbones and lifetime of the mebs protocol when control frames are free, with its threshold and reorder."
    )
{
    public override void Check(Scenario scenario, Network network)
    {
        EmcdsPlanner.RefuseLiteralPruning(scenario);
        if (BackboneSchedule.UnsupportedKey(scenario, network) is { } key)
        {
            throw new ScenarioException(
                key,
                $"is beyond the mebs planner, which knows only {BackboneSchedule.SupportedScenarios}. Use `wsnemu run`."
            );
        }
    }

    public override Plan Run(Scenario scenario, Network network)
    {
        Plan first = base.Run(scenario, network);
        return new BackboneSchedule(scenario, network, SelectRelays).AddTo(first);
    }

    protected override int[] SelectRelays(EmcdsBackbone backbone) => backbone.Relays;
}
