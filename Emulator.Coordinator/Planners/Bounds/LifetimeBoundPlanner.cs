using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Planners.Bounds;

/// <summary>
/// Bounds the lifetime by a minimum vertex cut. A broadcast that reaches every sensor costs each one a reception, and
/// costs each set that separates the source from some sensor a transmission. The set that can afford the fewest
/// broadcasts gives the bound.
/// </summary>
internal sealed class LifetimeBoundPlanner()
    : Planner("bound", "The most broadcasts that any protocol could deliver to every sensor before one dies.")
{
    private const string LooseBoundWarning =
        "The bound counts one reception of each broadcast and no control frames. "
        + "Under energy.charge `all` it holds, but no protocol comes close.";

    private const string SinrWarning =
        "The bound counts only links that deliver topology.min_pdr, and frames at full power. "
        + "Under radio.model `sinr` a protocol could pass it over weaker pairs, or by sending at less power.";

    /// <summary>The bound, or null if it does not apply to the scenario.</summary>
    public static BoundResult? Of(Scenario scenario, Network network) =>
        WhyNotApplicable(scenario, network) is null ? Compute(scenario, network) : null;

    /// <summary>Says why the bound does not apply, or returns null if it does.</summary>
    public static ScenarioException? WhyNotApplicable(Scenario scenario, Network network) =>
        scenario switch
        {
            { Traffic.Demand: not TrafficPattern.SourceBroadcast } => new(
                "traffic.origins",
                "is not `source`, and the lifetime bound holds only for the source's broadcasts."
            ),
            { Mobility: not null } => new(
                "mobility",
                "changes the links, and the lifetime bound holds only for a still network."
            ),
            { HasChangingLinks: true } => new(
                scenario.Radio.FollowTrace == true ? "radio.follow_trace" : "radio.fading_db",
                "changes the links, and the lifetime bound holds only while they stay the same."
            ),
            { Faults.Count: > 0 } => new(
                "faults",
                "change who hears and pays for a broadcast, and the lifetime bound holds only without them."
            ),
            { Energy.IsChip: true } => new(
                "energy.model",
                "charges for idle time, which the lifetime bound does not count."
            ),
            { Energy.Receive: 0 } => new(
                "energy.receive",
                "is 0, so no sensor ever dies and there is no first death to bound."
            ),
            _ => network.Reachable == 1
                ? new("topology", "lets the source reach no other sensor, so there is no lifetime to bound.")
                : null,
        };

    public override void Check(Scenario scenario, Network network)
    {
        if (WhyNotApplicable(scenario, network) is { } reason)
            throw reason;
    }

    public override BoundResult Run(Scenario scenario, Network network)
    {
        Check(scenario, network);
        return Compute(scenario, network);
    }

    private static BoundResult Compute(Scenario scenario, Network network)
    {
        var bottleneck = new BottleneckCut(network, new BatteryLevels(network, scenario));
        var bound = new BoundResult(Math.Round(bottleneck.Broadcasts, 6), [.. bottleneck.Sensors.Select(network.Id)]);
        if (scenario.Energy.Charge == Charge.All)
            bound = bound with { Warnings = [LooseBoundWarning] };
        return network.Signals is null ? bound : bound with { Warnings = [.. bound.Warnings, SinrWarning] };
    }
}
