using Emulator.Coordinator.EnergyModels;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Planners.Common;

/// <summary>
/// A planner whose result is a set of relays. By default it uses only two-way links and ignores batteries.
/// </summary>
internal abstract class RelayPlanner(string name, string description) : Planner(name, description)
{
    /// <summary>The indices of the verified relays, in ascending order.</summary>
    public int[] Relays(Scenario scenario, Network network) => Solve(scenario, network).Relays;

    public override Plan Run(Scenario scenario, Network network)
    {
        var (problem, relays) = Solve(scenario, network);
        var prices = new PriceList(scenario);
        decimal cost = relays.Sum(relay =>
            scenario.Energy.ToUnits(prices.OfBroadcast(network.Model.Range(relay)).Transmit.Quanta)
        );
        int uncovered = network.Reachable - problem.Sensors.Length;
        var plan = new Plan(Name, [.. relays.Select(network.Id)], relays.Length, cost);
        if (uncovered == 0)
            return plan;
        string warning =
            $"The {Name} backbone leaves out {uncovered:N0} of the {network.Reachable:N0} "
            + $"reachable sensors, {WhyUncovered(problem)}.";
        return plan with { Uncovered = uncovered, Warnings = [warning] };
    }

    protected virtual BackboneProblem CreateProblem(Scenario scenario, Network network) =>
        new(network.Links.TwoWay, network.Source, scenario.Planner.Rooted);

    protected abstract IEnumerable<int> ChooseRelays(BackboneProblem problem, Scenario scenario, Network network);

    private static string WhyUncovered(BackboneProblem problem) =>
        new BackboneProblem(problem.Links, problem.Source, problem.IsRooted).Sensors.Length == problem.Sensors.Length
            ? "because it uses only links that go both ways"
            : "because some batteries cannot pay for one broadcast. Raise energy.initial";

    private (BackboneProblem Problem, int[] Relays) Solve(Scenario scenario, Network network)
    {
        Check(scenario, network);
        BackboneProblem problem = CreateProblem(scenario, network);
        return (problem, problem.Verified(ChooseRelays(problem, scenario, network)));
    }
}
