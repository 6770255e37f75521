using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Emulator.Coordinator.Settings;

namespace Emulator.Coordinator.Results;

/// <summary>JSON as wsnemu writes it: snake-case names, kebab-case choices and exact decimals.</summary>
internal static class JsonStyle
{
    public static JsonSerializerOptions Options { get; } =
        new()
        {
            TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower), new ShortestDecimal() },
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            WriteIndented = true,
            NewLine = "\n",
        };

    /// <summary>Drops a decimal's trailing zeros, so that equal numbers are written alike.</summary>
    private sealed class ShortestDecimal : JsonConverter<decimal>
    {
        public override decimal Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetDecimal();

        public override void Write(Utf8JsonWriter writer, decimal value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(decimal.Parse(SettingText.Of(value), CultureInfo.InvariantCulture));
    }
}
