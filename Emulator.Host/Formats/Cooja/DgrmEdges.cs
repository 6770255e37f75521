using System.Text.RegularExpressions;
using System.Xml.Linq;
using Emulator.Coordinator.Topologies;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;
using static Emulator.Host.Formats.Cooja.CoojaXml;

namespace Emulator.Host.Formats.Cooja;

/// <summary>Reads the edges of Cooja's Directed Graph Radio Medium.</summary>
internal static partial class DgrmEdges
{
    /// <summary>
    /// Adds the links to the graph, and returns the names of the fields that it ignored. The firmware chooses a mote's
    /// channel, so without a chosen one a link gets the mean over the channels that the edges name.
    /// </summary>
    public static IEnumerable<string> Read(XmlInput xml, GraphBuilder graph, int? channel)
    {
        Edge[] edges =
        [
            .. xml.Select("simconf/simulation/radiomedium/edge").Select(e => Parse(e.Element, e.Where, graph)),
        ];
        double[] named = [.. edges.Select(edge => edge.Channel).OfType<double>().Distinct().Order()];
        if (channel is not null && !Array.Exists(edges, edge => edge.IsOn(channel.Value)))
        {
            throw new InputException(
                edges[0].Where,
                $"topology.channel is {channel}, but the edges name only {NameList.Of(named.Select(n => $"{n}"), 16)}."
            );
        }

        if (channel is null && named.Length > 1)
        {
            graph.Warnings.Add(
                $"{edges[0].Where}: the edges name {named.Length:N0} channels, and each link gets its mean over them. "
                    + $"To choose one, --set topology.channel={named[^1]}."
            );
            AddMeans(edges, named, graph);
        }
        else
        {
            foreach (Edge edge in edges.Where(edge => channel is null || edge.IsOn(channel.Value)))
                graph.AddLink(edge.From, edge.To, edge.Ratio, bothWays: false, edge.Where);
        }

        if (Array.Find(edges, edge => edge.DelayUs > 0) is { } delayed)
            graph.Warnings.Add($"{delayed.Where}: the delays of edges are ignored. For one on all, set radio.latency.");
        return edges.SelectMany(edge => edge.Unread).Distinct();
    }

    private static void AddMeans(Edge[] edges, double[] channels, GraphBuilder graph)
    {
        foreach (var link in edges.GroupBy(edge => (edge.From, edge.To)))
        {
            double mean = channels.Average(channel =>
                link.Where(edge => edge.IsOn(channel)).Select(edge => edge.Ratio ?? 1).DefaultIfEmpty(0).Average()
            );
            graph.AddLink(link.Key.From, link.Key.To, mean, bothWays: false, link.First().Where);
        }
    }

    private static Edge Parse(XElement edge, string where, GraphBuilder graph)
    {
        XElement? destination = Child(edge, "dest");
        string? from = Child(edge, "source")?.Value.Trim();
        string? to = (Child(destination, "radio") ?? destination)?.Value.Trim();

        // The first versions name motes as Cooja shows them, such as "Sky 7", and put the ratio beside them.
        if (Child(edge, "src") is { } source)
        {
            from = IdInName(source.Value, where);
            to = IdInName(to ?? "", where);
        }

        double? ratio = Number(Child(destination, "ratio") ?? Child(edge, "ratio"));
        IEnumerable<string> fields = destination?.Elements().Select(field => field.Name.LocalName) ?? [];
        return new Edge(
            graph.IndexOf(from, where),
            graph.IndexOf(to, where),
            ratio is null ? null : GraphBuilder.Probability(ratio.Value, where),
            Number(Child(destination, "channel")) is >= 0 and var channel ? channel : null,
            Number(Child(destination, "delay")) ?? 0,
            [.. fields.Except(["radio", "ratio", "channel"])],
            where
        );

        double? Number(XElement? field) =>
            field is null ? null : GraphBuilder.Number(field.Value, field.Name.LocalName, where);
    }

    private static string IdInName(string name, string where) =>
        LastNumber().Match(name) is { Success: true } id
            ? id.Value
            : throw new InputException(
                where,
                $"this edge names {InputException.Quote(name)}, which holds no mote's id."
            );

    [GeneratedRegex("[0-9]+", RegexOptions.RightToLeft)]
    private static partial Regex LastNumber();

    /// <summary>An edge without a channel is on all of them.</summary>
    private sealed record Edge(
        int From,
        int To,
        double? Ratio,
        double? Channel,
        double DelayUs,
        string[] Unread,
        string Where
    )
    {
        public bool IsOn(double channel) => Channel is null || Channel == channel;
    }
}
