using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Protocols.Backbones.Emcds;

namespace Emulator.Coordinator.Planners.Emcds;

internal sealed class EmcdsPlanner()
    : LayeredPlanner("emcds", "The backbone that the emcds protocol elects on a perfect radio.")
{
    public static void RefuseLiteralPruning(Scenario scenario)
    {
        if (scenario.Protocol is EmcdsSettings { Prune: PruneRule.Literal })
        {
            throw new ScenarioException(
                "protocol.prune",
                "is `literal`, which can disconnect a backbone, and a planner gives only valid ones. Use `wsnemu run`."
            );
        }
    }

    public override void Check(Scenario scenario, Network network) => RefuseLiteralPruning(scenario);

    protected override int[] SelectRelays(EmcdsBackbone backbone) => backbone.Relays;
}
