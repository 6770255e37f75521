using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Planners.Emcds;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Protocols.Backbones.Emcds;

namespace Emulator.Coordinator.Planners.Baselines;

/// <summary>
/// Runs steps 1 to 4 of EMCDS. Its schedule rebuilds when MEBS would, but always orders the sensors by degree.
/// </summary>
internal sealed class LiaoPlanner()
    : LayeredPlanner(
        "liao-like",
        "Orders by degree, takes an independent set and connects it, with no pruning. Also gives a lifetime. "
            + "A reconstruction."
    )
{
    public override Plan Run(Scenario scenario, Network network)
    {
        Plan first = base.Run(scenario, network);
        return BackboneSchedule.UnsupportedKey(scenario, network) is { } key
            ? first with
            {
                Warnings =
                [
                    .. first.Warnings,
                    $"There is no lifetime because of {key}. A schedule needs {BackboneSchedule.SupportedScenarios}.",
                ],
            }
            : new BackboneSchedule(scenario, network, SelectRelays, Reorder.Degree).AddTo(first);
    }

    protected override int[] SelectRelays(EmcdsBackbone backbone) => backbone.Unpruned;
}
