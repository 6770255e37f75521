using System.Xml.Linq;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.GraphFiles;

/// <summary>Reads GraphML, with the positions and arrowheads that yEd keeps in its own elements.</summary>
internal sealed class GraphMlFile
{
    private readonly List<Key> _keys;

    private GraphMlFile(XmlInput xml) => _keys = [.. xml.Select("graphml/key").Select(key => ReadKey(key.Element))];

    public static TopologyReading Read(string path, XmlInput xml)
    {
        if (xml.Attributes(depth: 1, "graph", "edgedefault") is not [var edgeDefault])
            throw new InputException(path, "a GraphML file must hold exactly one graph.");
        bool isDirected = IsDirected(edgeDefault, path) ?? false;
        var file = new GraphMlFile(xml);
        GraphNode[] nodes =
        [
            .. xml.Select("graphml/graph/node", "graphml/graph/hyperedge")
                .Select(node => file.ReadNode(node.Element, node.Where)),
        ];
        var graphData = file.Attributes("graph", xml.Select("graphml/graph/data").Select(data => data.Element));
        var graph = new AttributedGraph(
            path,
            nodes,
            crs: graphData.Find(data => data.Name.Equals("crs", StringComparison.OrdinalIgnoreCase)).Value
        );
        foreach (var (edge, where) in xml.Select("graphml/graph/edge"))
            graph.Add(file.ReadEdge(edge, isDirected, where));
        return graph.Build("GraphML", graphData.Select(data => data.Name));
    }

    private static Key ReadKey(XElement key) =>
        new(
            (string?)key.Attribute("id") ?? "",
            (string?)key.Attribute("for") ?? "all",
            (string?)key.Attribute("attr.name") ?? (string?)key.Attribute("id") ?? "",
            XmlInput.Children(key, "default").FirstOrDefault()?.Value
        );

    private static bool? IsDirected(string? value, string where) =>
        value?.Trim().ToLowerInvariant() switch
        {
            null => null,
            "directed" or "true" or "1" => true,
            "undirected" or "false" or "0" => false,
            _ => throw new InputException(
                where,
                $"{InputException.Quote(value!)} is no direction. "
                    + "`edgedefault` is directed or undirected, and `directed` is true or false."
            ),
        };

    private static XElement? YedElement(XElement owner, string name) =>
        owner.Descendants().FirstOrDefault(element => element.Name.LocalName == name);

    /// <summary>yEd gives the top left corner of a node's box.</summary>
    private static (double X, double Y)? DrawnCentre(XElement node, string where)
    {
        if (YedElement(node, "Geometry") is not { } box || box.Attribute("x") is null)
            return null;
        return (Number("x") + (Number("width") / 2), Number("y") + (Number("height") / 2));

        double Number(string name) => GraphBuilder.Number((string?)box.Attribute(name) ?? "0", name, where);
    }

    private GraphNode ReadNode(XElement node, string where)
    {
        if (node.Name.LocalName == "hyperedge" || XmlInput.Children(node, "graph").Any())
            throw new InputException(where, "hyperedges and nested graphs are not read. In yEd, ungroup the nodes.");
        var attributes = Attributes("node", XmlInput.Children(node, "data"));
        if (YedElement(node, "NodeLabel") is { } label)
            attributes.Add(("label", label.Value));
        return new GraphNode((string?)node.Attribute("id"), attributes, where) { DrawnAt = DrawnCentre(node, where) };
    }

    private GraphEdge ReadEdge(XElement edge, bool isDirectedByDefault, string where)
    {
        bool? isDirected = IsDirected((string?)edge.Attribute("directed"), where);
        EdgeDirection direction = isDirected ?? isDirectedByDefault ? EdgeDirection.Forward : EdgeDirection.BothWays;
        if (isDirected is null && isDirectedByDefault && YedElement(edge, "Arrows") is { } arrows)
        {
            direction = GraphEdge.DirectionOfArrows(
                (string?)arrows.Attribute("source"),
                (string?)arrows.Attribute("target")
            );
        }

        var attributes = Attributes("edge", XmlInput.Children(edge, "data"));
        if (YedElement(edge, "EdgeLabel") is { } label)
            attributes.Add(("label", label.Value));
        return new GraphEdge(
            (string?)edge.Attribute("source"),
            (string?)edge.Attribute("target"),
            direction,
            attributes,
            where
        );
    }

    /// <summary>
    /// The values that an element gives, then the defaults of its other keys. Data that is markup is skipped.
    /// </summary>
    private List<(string Name, string Value)> Attributes(string owner, IEnumerable<XElement> data)
    {
        List<Key> keys = _keys.FindAll(key => key.Owner == "all" || key.Owner == owner);
        var attributes = new List<(string Name, string Value)>();
        foreach (XElement item in data.Where(item => !item.HasElements && !string.IsNullOrWhiteSpace(item.Value)))
        {
            string id = (string?)item.Attribute("key") ?? "";
            attributes.Add((keys.Find(key => key.Id == id)?.Name ?? id, item.Value));
        }

        // NetworkX declares a name twice if some of its values are integers and others are not.
        foreach (Key key in keys.Where(key => !string.IsNullOrWhiteSpace(key.Default)))
        {
            if (!attributes.Exists(attribute => attribute.Name == key.Name))
                attributes.Add((key.Name, key.Default!));
        }

        return attributes;
    }

    /// <summary>The declaration of an attribute. Its owner is node, edge, graph or all.</summary>
    private sealed record Key(string Id, string Owner, string Name, string? Default);
}
