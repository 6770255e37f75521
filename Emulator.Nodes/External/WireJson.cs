using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Unicode;

namespace Emulator.Nodes.External;

/// <summary>
/// Reads the values in a command's line. A wrong one throws a <see cref="FormatException"/> that says what was due.
/// </summary>
internal static class WireJson
{
    public static JsonElement ParseObject(ReadOnlySpan<byte> line)
    {
        if (!Utf8.IsValid(line))
            throw new FormatException("it is not UTF-8");
        try
        {
            var root = JsonElement.Parse(line, new JsonDocumentOptions { AllowDuplicateProperties = false });
            return root.ValueKind == JsonValueKind.Object ? root : throw new FormatException("it is no JSON object");
        }
        catch (JsonException exception)
        {
            throw new FormatException(
                exception.BytePositionInLine is { } at ? $"it is not valid JSON at byte {at + 1}" : "it has a key twice"
            );
        }
        catch (InvalidOperationException)
        {
            throw new FormatException("a key holds half of a surrogate pair");
        }
    }

    /// <summary>Refuses a key that is not listed, which would otherwise be a silent misspelling.</summary>
    public static JsonElement WithKeys(this JsonElement value, string what, params ReadOnlySpan<string> keys)
    {
        if (value.ValueKind != JsonValueKind.Object)
            throw value.Unexpected(what, "an object");
        foreach (JsonProperty property in value.EnumerateObject())
        {
            if (!keys.Contains(property.Name))
            {
                string key = WireException.Quote(JsonMarshal.GetRawUtf8PropertyName(property));
                throw new FormatException($"{what} has the key {key}, and may have only {string.Join(", ", keys)}");
            }
        }

        return value;
    }

    public static JsonElement? Optional(this JsonElement value, string key) =>
        value.TryGetProperty(key, out JsonElement found) ? found.OrNull() : null;

    public static JsonElement Required(this JsonElement value, string key) =>
        value.Optional(key) ?? throw new FormatException($"\"{key}\" is missing");

    public static JsonElement? OrNull(this JsonElement value) => value.ValueKind == JsonValueKind.Null ? null : value;

    public static JsonElement.ArrayEnumerator AsList(this JsonElement value, string what) =>
        value.ValueKind == JsonValueKind.Array ? value.EnumerateArray() : throw value.Unexpected(what, "a list");

    public static bool AsBool(this JsonElement value, string what) =>
        value.ValueKind is JsonValueKind.True or JsonValueKind.False
            ? value.GetBoolean()
            : throw value.Unexpected(what, "true or false");

    public static int AsInt(this JsonElement value, string what, int min = int.MinValue, int max = int.MaxValue) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetInt32(out int number) && number >= min && number <= max
            ? number
            : throw value.Unexpected(what, $"a whole number from {min} to {max}");

    public static long AsLong(this JsonElement value, string what) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out long number)
            ? number
            : throw value.Unexpected(what, "a whole number of 64 bits");

    public static double AsDouble(this JsonElement value, string what) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : throw value.Unexpected(what, "a number");

    public static string AsString(this JsonElement value, string what)
    {
        try
        {
            return value.GetString() ?? throw value.Unexpected(what, "text");
        }
        catch (InvalidOperationException)
        {
            // It is no string, or holds half of a surrogate pair.
            throw value.Unexpected(what, "text");
        }
    }

    public static string AsName(this JsonElement value, string what) =>
        value.AsString(what) is { Length: > 0 and <= 100 } name
        && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')
            ? name
            : throw value.Unexpected(what, "1 to 100 letters, digits, - and _");

    public static string Quoted(this JsonElement value) => WireException.Quote(JsonMarshal.GetRawUtf8Value(value));

    public static FormatException Unexpected(this JsonElement value, string what, string expected) =>
        new($"{what} must be {expected}, not {value.Quoted()}");
}
