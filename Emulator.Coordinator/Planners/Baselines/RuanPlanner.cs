using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Planners.Baselines;

/// <summary>
/// The one-step greedy algorithm of Ruan, Du, Jia, Wu, Li and Ko. Its potential is the number of trees plus the number
/// of areas (see <see cref="GrowingForest"/>). That is 2 for a backbone, and for any other set some sensor lowers it.
/// </summary>
internal sealed class RuanPlanner()
    : RelayPlanner("ruan", "Adds the sensor that does the most to cover and to connect, both counted at once.")
{
    protected override IEnumerable<int> ChooseRelays(BackboneProblem problem, Scenario scenario, Network network)
    {
        var forest = new GrowingForest(problem);
        forest.Grow(sensor => forest.TreesSaved(sensor) + forest.AreasSaved(sensor));
        return forest.Relays;
    }
}
