using System.Text.RegularExpressions;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.GraphFiles;

/// <summary>Reads GML, as Shadow, NetworkX, Gephi and yEd write it.</summary>
internal static partial class GmlFile
{
    private static readonly string[] StructuralKeys = ["node", "edge", "directed", "multigraph", "hierarchic", "label"];

    public static bool Matches(string text) => Start().IsMatch(text);

    public static TopologyReading Read(string path, string text)
    {
        GmlEntry file = new GmlParser(path, text).Parse();
        if (file.All("graph").ToArray() is not [var root])
            throw new InputException(path, "a GML file must hold exactly one graph.");
        Dictionary<string, string> labelOfId = Labels([.. root.All("node")]);
        bool isFromYed = file.Child("Creator")?.Value?.StartsWith("yFiles", StringComparison.Ordinal) == true;
        EdgeDirection direction = ReadDirection(root) ?? EdgeDirection.BothWays;

        string[] naming = labelOfId.Count > 0 ? ["id", "label"] : ["id"];
        GraphNode[] nodes =
        [
            .. root.All("node")
                .Select(node => new GraphNode(Name(node, "id"), Attributes(node, naming), node.Where)
                {
                    DrawnAt = DrawnCentre(node),
                }),
        ];
        var graph = new AttributedGraph(path, nodes, root.Child("crs")?.Value);
        foreach (GmlEntry edge in root.All("edge"))
        {
            EdgeDirection own = isFromYed ? DirectionOfArrows(edge) : ReadDirection(edge) ?? direction;
            graph.Add(
                new GraphEdge(
                    Name(edge, "source"),
                    Name(edge, "target"),
                    own,
                    Attributes(edge, "source", "target", "directed"),
                    edge.Where
                )
            );
        }

        return graph.Build(
            labelOfId.Count > 0 ? "GML, with labels as ids," : "GML",
            root.Children.Select(entry => entry.Key).Except(StructuralKeys)
        );

        string? Name(GmlEntry owner, string key)
        {
            if (owner.Child(key)?.Value is not { } id || labelOfId.Count == 0)
                return owner.Child(key)?.Value;
            return labelOfId.GetValueOrDefault(id)
                ?? throw new InputException(
                    owner.Where,
                    $"this link names {InputException.Quote(id)}, which is not among the nodes."
                );
        }
    }

    /// <summary>GML's ids are serial numbers, so labels name the sensors if each node has a different one.</summary>
    private static Dictionary<string, string> Labels(GmlEntry[] nodes)
    {
        var labelOfId = new Dictionary<string, string>();
        var seen = new HashSet<string>();
        foreach (GmlEntry node in nodes)
        {
            if (node.Child("id")?.Value is not { } id || node.Child("label")?.Value is not { Length: > 0 } label)
                return [];
            if (label.Any(char.IsControl) || !seen.Add(SensorIds.Normalize(label)) || !labelOfId.TryAdd(id, label))
                return [];
        }

        return labelOfId;
    }

    private static EdgeDirection? ReadDirection(GmlEntry owner) =>
        owner.Child("directed") switch
        {
            null => null,
            { Value: "1" } => EdgeDirection.Forward,
            { Value: "0" } => EdgeDirection.BothWays,
            var other => throw new InputException(other.Where, "`directed` must be 0 or 1."),
        };

    private static EdgeDirection DirectionOfArrows(GmlEntry edge)
    {
        GmlEntry? graphics = edge.Child("graphics");
        return GraphEdge.DirectionOfArrows(
            graphics?.Child("sourceArrow")?.Value,
            graphics?.Child("targetArrow")?.Value
        );
    }

    private static (double X, double Y)? DrawnCentre(GmlEntry node) =>
        node.Child("graphics") is { } graphics && graphics.Child("x") is { } x && graphics.Child("y") is { } y
            ? (GraphBuilder.Number(x.Value, "x", x.Where), GraphBuilder.Number(y.Value, "y", y.Where))
            : null;

    /// <summary>NetworkX writes a position as one <c>pos</c> for each axis.</summary>
    private static List<(string Name, string Value)> Attributes(GmlEntry owner, params string[] except)
    {
        string[] position = [.. owner.All("pos").Select(entry => entry.Value ?? "")];
        string[] skipped =
        [
            .. except,
            "graphics",
            "LabelGraphics",
            .. position.Length > 1 ? ["pos"] : Array.Empty<string>(),
        ];
        List<(string Name, string Value)> attributes =
        [
            .. owner
                .Children.Where(entry => !skipped.Contains(entry.Key))
                .Select(entry => (entry.Key, entry.Value ?? "[...]")),
        ];
        if (position.Length > 1)
            attributes.AddRange(((string[])["x", "y", "z"]).Zip(position));
        return attributes;
    }

    [GeneratedRegex("""\A(?>(?>\s+|#.*\n|(?:Creator|Version)\s+(?:"[^"]*"|[0-9.]+))*)graph\s*\[""")]
    private static partial Regex Start();
}
