using System.Text.Json;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.GraphFiles;

/// <summary>Reads a NetJSON NetworkGraph or NetworkX's node-link JSON, which have the same outline.</summary>
internal static class JsonGraphFile
{
    public static bool Matches(string text)
    {
        ReadOnlySpan<char> rest = text.AsSpan().TrimStart();
        while (rest.StartsWith("//") && rest.IndexOf('\n') is >= 0 and int end)
            rest = rest[end..].TrimStart();
        return rest is ['{', ..] or ['[', '{' or '\n', ..];
    }

    public static TopologyReading Read(string path, string text)
    {
        try
        {
            using var json = JsonDocument.Parse(
                text,
                new JsonDocumentOptions
                {
                    AllowTrailingCommas = true,
                    AllowDuplicateProperties = false,
                    CommentHandling = JsonCommentHandling.Skip,
                }
            );
            return Read(path, json.RootElement);
        }
        catch (JsonException exception)
        {
            throw new InputException(
                exception.LineNumber is { } line ? $"{path}:{line + 1}" : path,
                $"this is not valid JSON. {exception.Message.Split(" LineNumber")[0]}"
            );
        }
        catch (InvalidOperationException)
        {
            throw new InputException(path, "this JSON holds text that is not valid Unicode.");
        }
    }

    private static TopologyReading Read(string path, JsonElement root)
    {
        if (
            Field(root, "nodes") is not { ValueKind: JsonValueKind.Array } nodes
            || (Field(root, "links") ?? Field(root, "edges")) is not { ValueKind: JsonValueKind.Array } links
        )
        {
            throw new InputException(
                path,
                "this JSON is neither a NetJSON NetworkGraph nor NetworkX's node-link data, "
                    + "which have a list of `nodes` and one of `links` or `edges`."
            );
        }

        bool isDirected = bool.TryParse(Text(Field(root, "directed")) ?? "false", out bool directed)
            ? directed
            : throw new InputException(path, "`directed` must be true or false.");
        bool hasCosts = false;
        var graph = new GraphBuilder(path);
        foreach (var (index, node) in nodes.EnumerateArray().Index())
            graph.AddSensor(Text(Field(node, "id")), name => Attribute(node, name), $"{path}: node {index + 1}");
        foreach (var (index, link) in links.EnumerateArray().Index())
        {
            string where = $"{path}: link {index + 1}";
            string? probability = GraphBuilder
                .ProbabilityNames.Select(name => Attribute(link, name))
                .FirstOrDefault(value => value is not null);
            hasCosts |= (Field(link, "cost") ?? Field(link, "weight")) is not null;
            graph.AddLink(
                graph.IndexOf(Text(Field(link, "source")), where),
                graph.IndexOf(Text(Field(link, "target")), where),
                probability is null ? null : GraphBuilder.Number(probability, "the probability", where),
                bothWays: !isDirected,
                where
            );
        }

        string format = Text(Field(root, "type")) == "NetworkGraph" ? "NetJSON" : "node-link JSON";
        return graph.Build(
            $"{format} with {(isDirected ? "one-way" : "two-way")} links{(hasCosts ? " whose costs are ignored" : "")}"
        );
    }

    /// <summary>
    /// NetJSON keeps attributes under <c>properties</c> or <c>location</c>, and NetworkX a position in <c>pos</c>.
    /// </summary>
    private static string? Attribute(JsonElement item, string name)
    {
        JsonElement? properties = Field(item, "properties");
        int axis = name.Length == 1 ? name[0] - 'x' : -1;
        JsonElement? coordinate =
            axis >= 0 && Field(item, "pos") is { ValueKind: JsonValueKind.Array } pos && axis < pos.GetArrayLength()
                ? pos[axis]
                : null;
        return Text(
            Field(item, name)
                ?? coordinate
                ?? Field(properties, name)
                ?? Field(Field(item, "location") ?? Field(properties, "location"), name)
        );
    }

    private static JsonElement? Field(JsonElement? item, string name)
    {
        if (item is not { ValueKind: JsonValueKind.Object } fields)
            return null;
        foreach (JsonProperty field in fields.EnumerateObject())
        {
            if (
                field.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
                && field.Value.ValueKind != JsonValueKind.Null
            )
            {
                return field.Value;
            }
        }

        return null;
    }

    /// <summary>NetworkX writes a node that is a tuple, as in a grid, as a list.</summary>
    private static string? Text(JsonElement? value) =>
        value is { ValueKind: JsonValueKind.Array } list
            ? $"({string.Join(", ", list.EnumerateArray().Select(item => Text(item)))})"
            : value?.ToString();
}
