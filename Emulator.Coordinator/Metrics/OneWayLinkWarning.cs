using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Graphs;

namespace Emulator.Coordinator.Metrics;

/// <summary>Words the warning for a network with one-way links.</summary>
internal static class OneWayLinkWarning
{
    public static string Of(Network network)
    {
        LinkTable links = network.Links;

        // There may be millions of such links, so only those of the first senders get a name.
        IEnumerable<int> senders = Enumerable
            .Range(0, network.Count)
            .Where(sensor => links.Listeners(sensor).Length > links.TwoWay.Listeners(sensor).Length);
        IEnumerable<string> names =
            from sender in NameList.Sorted(senders, network.Id).Take(NameList.MaxNames)
            from listener in links.Listeners(sender).ToArray()
            where !links.Has(listener, sender)
            select $"{network.Id(sender)} to {network.Id(listener)}";
        return $"{links.OneWayPairs:N0} of the {links.Pairs:N0} links go one way only, "
            + $"and a backbone needs links that go both ways.{NameList.Affected(names, links.OneWayPairs)}";
    }
}
