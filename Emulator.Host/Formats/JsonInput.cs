using System.Text.Json;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats;

/// <summary>Reads another tool's JSON. Field names may be in any case, and a null is the same as no field.</summary>
internal static class JsonInput
{
    private static readonly JsonDocumentOptions Options = new()
    {
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static bool Matches(string text)
    {
        ReadOnlySpan<char> rest = text.AsSpan().TrimStart();
        while (rest.StartsWith("//") && rest.IndexOf('\n') is >= 0 and int end)
            rest = rest[end..].TrimStart();
        return rest is ['{', ..] or ['[', '{' or '\n', ..];
    }

    /// <summary>Parses the text and gives its root to <paramref name="read"/>.</summary>
    public static T Read<T>(string path, string text, Func<JsonElement, T> read)
    {
        try
        {
            using var json = JsonDocument.Parse(text, Options);
            return read(json.RootElement);
        }
        catch (JsonException exception)
        {
            string where = exception.LineNumber is { } line ? $"{path}:{line + 1}" : path;
            throw new InputException(where, $"this is not valid JSON. {exception.Message.Split(" LineNumber")[0]}");
        }
        catch (InvalidOperationException)
        {
            throw new InputException(path, "this JSON holds text that is not valid Unicode.");
        }
    }

    /// <summary>The fields of an object. Anything else has none.</summary>
    public static IEnumerable<JsonProperty> Fields(JsonElement? item) =>
        item is { ValueKind: JsonValueKind.Object } fields
            ? fields.EnumerateObject().Where(field => field.Value.ValueKind != JsonValueKind.Null)
            : [];

    public static JsonElement? Field(JsonElement? item, string name)
    {
        foreach (JsonProperty field in Fields(item))
        {
            if (field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
                return field.Value;
        }

        return null;
    }

    /// <summary>The items of a field, or null if it is not a list.</summary>
    public static JsonElement[]? List(JsonElement? item, string name) =>
        Field(item, name) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : null;

    public static string? Text(JsonElement? item, string name) => Field(item, name) is { } value ? Text(value) : null;

    /// <summary>A list is written as a Python tuple, because NetworkX saves the nodes of a grid as lists.</summary>
    public static string Text(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array
            ? $"({string.Join(", ", value.EnumerateArray().Select(Text))})"
            : value.ToString();
}
