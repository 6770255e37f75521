using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator.Planners;

/// <summary>Turns the <c>static</c> protocol's relays into the addresses that its sensors are deployed with.</summary>
internal static class StaticRelays
{
    private const string Key = "protocol.relays";

    /// <summary>Refuses what <see cref="Deploy"/> would refuse, without planning.</summary>
    public static void Check(Scenario scenario, Network network)
    {
        if (scenario.Protocol is StaticSettings { Relays.Planner: { } name })
            Find(name).Check(Rooted(scenario), network);
        else
            Deploy(scenario, network);
    }

    /// <summary>
    /// Returns the protocol settings that the sensors get. Only the <c>static</c> protocol's are changed.
    /// </summary>
    public static ProtocolSettings Deploy(Scenario scenario, Network network)
    {
        if (scenario.Protocol is not StaticSettings settings)
            return scenario.Protocol;
        IEnumerable<int> relays = settings.Relays.Planner is { } name
            ? Find(name).Relays(Rooted(scenario), network)
            : settings.Relays.Ids!.Select(id =>
                network.IndexOf(id) ?? throw new ScenarioException(Key, $"names \"{id}\", but no sensor has that id.")
            );
        return settings with { Addresses = [.. relays.Distinct().Order()] };
    }

    private static Scenario Rooted(Scenario scenario) =>
        scenario with
        {
            Planner = scenario.Planner with { Rooted = true },
        };

    private static RelayPlanner Find(string name)
    {
        RelayPlanner[] planners = [.. PlannerCatalog.All.OfType<RelayPlanner>()];
        return Array.Find(planners, planner => planner.Name == name)
            ?? throw new ScenarioException(
                Key,
                "must be a list of ids such as [\"4\", \"7\"], or one of "
                    + $"{string.Join(", ", planners.Select(planner => planner.Name))}, not \"{name}\"."
            );
    }
}
