using System.Xml.Linq;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.GraphFiles;

/// <summary>Reads GraphML: nodes with any positions and batteries, and edges with any probabilities.</summary>
internal static class GraphMlFile
{
    public static TopologyReading Read(string path, XmlInput xml)
    {
        if (xml.Attributes(depth: 1, "graph", "edgedefault") is not [var edgeDefault])
            throw new InputException(path, "a GraphML file must hold exactly one graph.");
        (string? Id, string? Owner, string? Name, string? Default)[] keys =
        [
            .. xml.Select("graphml/key")
                .Select(key =>
                    (
                        (string?)key.Element.Attribute("id"),
                        (string?)key.Element.Attribute("for"),
                        ((string?)key.Element.Attribute("attr.name"))?.ToLowerInvariant(),
                        XmlInput.Children(key.Element, "default").FirstOrDefault()?.Value
                    )
                ),
        ];
        var keysByName = keys.ToLookup(key => key.Name);

        var graph = new GraphBuilder(path);
        foreach (var (node, where) in xml.Select("graphml/graph/node", "graphml/graph/hyperedge"))
        {
            if (node.Name.LocalName == "hyperedge" || XmlInput.Children(node, "graph").Any())
                throw new InputException(where, "hyperedges and nested graphs are not read.");
            graph.AddSensor((string?)node.Attribute("id"), name => Data(node, name), where);
        }

        foreach (var (edge, where) in xml.Select("graphml/graph/edge"))
        {
            string? probability = GraphBuilder
                .ProbabilityNames.Select(name => Data(edge, name))
                .FirstOrDefault(text => text is not null);
            graph.AddLink(
                graph.IndexOf((string?)edge.Attribute("source"), where),
                graph.IndexOf((string?)edge.Attribute("target"), where),
                probability is null ? null : GraphBuilder.Number(probability, "the probability", where),
                bothWays: !IsDirected((string?)edge.Attribute("directed") ?? edgeDefault, where),
                where
            );
        }

        return graph.Build(
            $"GraphML with {(IsDirected(edgeDefault, path) ? "one-way" : "two-way")} "
                + $"edges{(keysByName.Contains("weight") ? " whose weights are ignored" : "")}"
        );

        string? Data(XElement element, string name) =>
            keysByName[name]
                .Where(key => key.Owner is null or "all" || key.Owner == element.Name.LocalName)
                .Select(key =>
                    XmlInput
                        .Children(element, "data")
                        .FirstOrDefault(data => (string?)data.Attribute("key") == key.Id)
                        ?.Value
                    ?? key.Default
                )
                .FirstOrDefault(value => value is not null);
    }

    private static bool IsDirected(string? value, string where) =>
        value?.Trim().ToLowerInvariant() switch
        {
            "directed" or "true" or "1" => true,
            "undirected" or "false" or "0" or null => false,
            _ => throw new InputException(
                where,
                $"{InputException.Quote(value!)} is no direction. `edgedefault` is directed or undirected, "
                    + "and `directed` is true or false."
            ),
        };
}
