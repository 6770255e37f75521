using System.Text.Json;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.GraphFiles;

/// <summary>Reads a NetJSON NetworkGraph or NetworkX's node-link JSON, which have the same outline.</summary>
internal static class JsonGraphFile
{
    public static TopologyReading Read(string path, JsonElement root)
    {
        if (JsonInput.List(root, "collection") is { } collection)
            root = OnlyGraph(collection, path);
        if (
            JsonInput.List(root, "nodes") is not { } nodes
            || (JsonInput.List(root, "links") ?? JsonInput.List(root, "edges")) is not { } links
        )
        {
            throw SupportedFormats.Refusal(
                path,
                "this JSON is neither a NetJSON NetworkGraph nor node-link data, which have lists of `nodes` and of "
                    + "`links` or `edges`, nor GeoJSON with a list of `features`."
            );
        }

        EdgeDirection direction = ReadDirection(root, path) ?? EdgeDirection.Unstated;
        string? crs = JsonInput.Text(JsonInput.Field(root, "graph"), "crs") ?? JsonInput.Text(root, "crs");
        var graph = new AttributedGraph(
            path,
            [.. nodes.Select((node, index) => ReadNode(node, $"{path}: node {index + 1}"))],
            crs
        );
        foreach (var (index, link) in links.Index())
        {
            string where = $"{path}: link {index + 1}";
            graph.Add(
                new GraphEdge(
                    JsonInput.Text(link, "source"),
                    JsonInput.Text(link, "target"),
                    ReadDirection(link, where) ?? direction,
                    [.. Attributes(link, "source", "target", "directed")],
                    where
                )
            );
        }

        return graph.Build(
            IsNetJson(root) ? "NetJSON" : "node-link JSON",
            JsonInput.Fields(JsonInput.Field(root, "graph")).Select(field => field.Name)
        );
    }

    private static bool IsNetJson(JsonElement item) => JsonInput.Text(item, "type") == "NetworkGraph";

    private static JsonElement OnlyGraph(JsonElement[] collection, string path) =>
        Array.FindAll(collection, IsNetJson) is [var graph]
            ? graph
            : throw new InputException(path, "a NetJSON NetworkCollection must hold exactly one NetworkGraph.");

    private static EdgeDirection? ReadDirection(JsonElement item, string where) =>
        JsonInput.Text(item, "directed")?.ToLowerInvariant() switch
        {
            null => null,
            "true" => EdgeDirection.Forward,
            "false" => EdgeDirection.BothWays,
            _ => throw new InputException(where, "`directed` must be true or false."),
        };

    private static GraphNode ReadNode(JsonElement node, string where) =>
        new(JsonInput.Text(node, "id"), [.. Attributes(node, "id")], where);

    /// <summary>
    /// NetJSON keeps attributes under <c>properties</c> or <c>location</c>, and NetworkX a position in <c>pos</c>.
    /// </summary>
    private static IEnumerable<(string Name, string Value)> Attributes(JsonElement item, params string[] except)
    {
        List<(string Name, string Value)> own = [];
        List<(string Name, string Value)> nested = [];
        foreach (
            JsonProperty field in JsonInput
                .Fields(item)
                .Where(field => !except.Contains(field.Name, StringComparer.OrdinalIgnoreCase))
        )
        {
            string name = field.Name.ToLowerInvariant();
            if (name is "properties" or "location" or "position" && field.Value.ValueKind == JsonValueKind.Object)
            {
                nested.AddRange(Attributes(field.Value));
            }
            else if (name is "pos" or "position" && field.Value.ValueKind == JsonValueKind.Array)
            {
                nested.InsertRange(
                    0,
                    ((string[])["x", "y", "z"]).Zip(field.Value.EnumerateArray().Select(JsonInput.Text))
                );
            }
            else
            {
                own.Add((field.Name, JsonInput.Text(field.Value)));
            }
        }

        return own.Concat(nested);
    }
}
