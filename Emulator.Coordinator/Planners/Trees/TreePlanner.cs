using Emulator.Coordinator.EnergyModels;
using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Planners.Trees;

/// <summary>
/// A planner for Li, Jia and Liu's problem: the broadcast tree of minimum total power, over directed links.
/// </summary>
internal abstract class TreePlanner(string name, string description) : RelayPlanner(name, description)
{
    private const string EqualCostsWarning =
        "Sensors have their own ranges, but under energy.model `unit` every transmission costs the same. "
        + "For range^alpha, --set energy.model=range-power.";

    public override void Check(Scenario scenario, Network network)
    {
        if (!scenario.Planner.Rooted && network.Links.OneWayPairs > 0)
        {
            throw new ScenarioException(
                "planner.rooted",
                $"is false, but some links go one way only, so {Name} needs the source as the root of its tree."
            );
        }
    }

    public sealed override Plan Run(Scenario scenario, Network network)
    {
        Plan plan = base.Run(scenario, network);
        bool ignoresRanges = network.Model.HasOwnRanges && scenario.Energy.Model == EnergyModel.Unit;
        return ignoresRanges ? plan with { Warnings = [EqualCostsWarning] } : plan;
    }

    /// <summary>The relays, given what one transmission costs each sensor.</summary>
    protected abstract IEnumerable<int> Grow(BackboneProblem problem, double[] power);

    protected sealed override BackboneProblem CreateProblem(Scenario scenario, Network network) =>
        new(network.Links, network.Source, scenario.Planner.Rooted);

    protected sealed override IEnumerable<int> ChooseRelays(BackboneProblem problem, Scenario scenario, Network network)
    {
        // Costs are integer quanta, so that equal sums tie exactly. The minimum of 1 prefers fewer relays even where
        // sending is free.
        var prices = new PriceList(scenario);
        double[] power =
        [
            .. Enumerable
                .Range(0, network.Count)
                .Select(sensor => (double)Math.Max(1, prices.OfBroadcast(network.Model.Range(sensor)).Transmit.Quanta)),
        ];
        return problem.WithoutRedundantSource([.. Grow(problem, power)]);
    }
}
