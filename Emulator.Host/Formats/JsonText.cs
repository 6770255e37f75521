using System.Text.Json;
using System.Text.Json.Serialization;
using Emulator.Coordinator.Results;

namespace Emulator.Host.Formats;

/// <summary>Reads and writes JSON in <see cref="JsonStyle"/>.</summary>
internal static class JsonText
{
    private static readonly JsonSerializerOptions OneLine = new(JsonStyle.Options)
    {
        WriteIndented = false,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>Builds the serializer of a type now, which takes much longer than using it.</summary>
    public static void Prepare<T>(bool isLine)
    {
        JsonSerializerOptions options = isLine ? OneLine : JsonStyle.Options;
        options.MakeReadOnly();
        options.GetTypeInfo(typeof(T));
    }

    /// <summary>Reads what this class wrote.</summary>
    /// <exception cref="JsonException">The text is not JSON of that type.</exception>
    public static T Parse<T>(string json) =>
        JsonSerializer.Deserialize<T>(json, JsonStyle.Options) ?? throw new JsonException("The value is null.");

    public static string Of<T>(T value) => JsonSerializer.Serialize(value, JsonStyle.Options);

    /// <summary>A line of a <c>.jsonl</c> file, without the fields that are null.</summary>
    public static string Line<T>(T value) => JsonSerializer.Serialize(value, OneLine);

    /// <summary>As <see cref="Line"/>, for a value too large to hold as text.</summary>
    public static void Write<T>(Stream stream, T value) => JsonSerializer.Serialize(stream, value, OneLine);
}
