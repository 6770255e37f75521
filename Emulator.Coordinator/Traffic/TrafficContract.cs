using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Traffic;

/// <summary>Refuses traffic that a protocol does not declare that it serves.</summary>
internal static class TrafficContract
{
    /// <exception cref="ScenarioException">The protocol does not serve the traffic.</exception>
    public static void Check(ProtocolAttribute protocol, TrafficPattern pattern)
    {
        if (protocol.Serves.HasFlag(pattern))
            return;
        if (pattern == TrafficPattern.Collect)
        {
            IEnumerable<string> collectors = ProtocolCatalog
                .BuiltIn.Where(each => ProtocolCatalog.DescribeRecord(each.Value).Serves.HasFlag(pattern))
                .Select(each => each.Key);
            throw new ScenarioException(
                "traffic.pattern",
                $"is `collect`, but the protocol {protocol.Name} does not declare that it serves readings. "
                    + $"These built-in protocols keep a tree to the source, and do: {string.Join(", ", collectors)}."
            );
        }

        throw protocol.Serves.HasFlag(TrafficPattern.SourceBroadcast)
            ? new ScenarioException(
                "traffic.origins",
                $"must be `source`, because the protocol {protocol.Name} declares that it serves no other origin."
            )
            : new ScenarioException(
                "protocol.name",
                $"is {protocol.Name}, which carries readings to the source and no broadcasts. "
                    + "Set traffic.pattern to `collect`."
            );
    }
}
