using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Results;

internal sealed record TopologyMetrics(int Nodes, long Links, int Components, int Unreachable, string Source)
{
    public static TopologyMetrics Of(Network network) =>
        new(
            network.Count,
            network.Links.Pairs,
            network.Links.Components().Count,
            network.Count - network.Reachable,
            network.Id(network.Source)
        );

    /// <summary>In a run's result, only the sensors that take no part count as unreachable.</summary>
    public static TopologyMetrics OfRun(Network network) =>
        Of(network) with
        {
            Unreachable = network.Count - network.Participants,
        };

    public IEnumerable<string> Warnings(Network network) =>
        Unreachable == 0
            ? []
            :
            [
                $"The source cannot reach {Unreachable:N0} of the {Nodes:N0} sensors, "
                    + $"which are left out of every other figure.{NameList.Affected(network.UnreachableIds)}",
            ];
}
