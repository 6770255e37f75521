using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;

namespace Emulator.Nodes.External;

/// <summary>A frame on the wire: a list of its kind's name and then its fields, such as <c>["data",17]</c>.</summary>
internal static class FrameJson
{
    public static CommandFrame Parse(JsonElement frame, CommandDescription protocol, HeldTokens tokens)
    {
        if (frame.ValueKind != JsonValueKind.Array || frame.GetArrayLength() == 0)
            throw frame.Unexpected("a frame", "a list that begins with its kind");
        if (!protocol.FrameNamed.TryGetValue(frame[0].AsString("a frame's kind"), out FrameKind? kind))
            throw frame[0].Unexpected("a frame's kind", "one that the command has declared");
        return new CommandFrame(kind, ParseRecord(frame, skip: 1, kind.Layout!, kind.Name, tokens));
    }

    public static string Of(CommandFrame frame)
    {
        if (frame.Json is { } known)
            return known;
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
            Write(json, (object?[])[frame.Kind.Name, .. frame.Values]);
        return frame.Json = Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    /// <summary>Writes the value of a field or of a setting.</summary>
    public static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case null:
                json.WriteNullValue();
                break;
            case bool flag:
                json.WriteBooleanValue(flag);
                break;
            case string text:
                json.WriteStringValue(text);
                break;
            case double number when !double.IsFinite(number):
                json.WriteStringValue(
                    number > 0 ? "inf"
                    : number < 0 ? "-inf"
                    : "nan"
                );
                break;
            case double number:
                // Many parsers read -0 as a whole number, and lose its sign.
                json.WriteRawValue(number == 0 && double.IsNegative(number) ? "-0.0" : Text(number));
                break;
            case Broadcast broadcast:
                json.WriteNumberValue(broadcast.Number);
                break;
            case Reading reading:
                Write(json, ReadingJson.Items(reading));
                break;
            case SensorId id:
                json.WriteNumberValue(id.Index);
                break;
            case SimTime time:
                json.WriteNumberValue(time.Microseconds);
                break;
            case Location place:
                Write(json, (double[])[place.X, place.Y, place.Z]);
                break;
            case Array items:
                json.WriteStartArray();
                foreach (object? item in items)
                    Write(json, item);
                json.WriteEndArray();
                break;
            default:
                json.WriteRawValue(Text((IFormattable)value), skipInputValidation: true);
                break;
        }
    }

    private static string Text(IFormattable number) => number.ToString(null, CultureInfo.InvariantCulture);

    private static object? Parse(JsonElement value, FieldType type, string what, HeldTokens tokens) =>
        type.Kind switch
        {
            FieldKind.Bool => value.AsBool(what),
            FieldKind.Byte => (byte)value.AsInt(what, byte.MinValue, byte.MaxValue),
            FieldKind.Int => value.AsLong(what),
            FieldKind.Uint => ParseWhole<ulong>(value, what, "a whole number from 0 to 2^64 - 1"),
            FieldKind.Int128 => ParseWhole<Int128>(value, what, "a whole number of 128 bits"),
            FieldKind.Float => ParseFloat(value, what),
            FieldKind.String => value.AsString(what),
            FieldKind.Sensor => new SensorId(value.AsInt(what)),
            FieldKind.Broadcast => tokens.Broadcast(value),
            FieldKind.Reading => ReadingJson.Parse(value),
            FieldKind.Optional => value.OrNull() is null ? null : Parse(value, type.Item!, what, tokens),
            FieldKind.List => ParseList(value, type.Item!, what, tokens),
            _ => ParseRecord(value, skip: 0, type, what, tokens),
        };

    private static T ParseWhole<T>(JsonElement value, string what, string expected)
        where T : struct, IUtf8SpanParsable<T> =>
        T.TryParse(JsonMarshal.GetRawUtf8Value(value), CultureInfo.InvariantCulture, out T number)
            ? number
            : throw value.Unexpected(what, expected);

    private static double ParseFloat(JsonElement value, string what) =>
        (value.ValueKind == JsonValueKind.String ? value.AsString(what) : null) switch
        {
            "inf" => double.PositiveInfinity,
            "-inf" => double.NegativeInfinity,
            "nan" => double.NaN,
            _ => value.AsDouble(what),
        };

    private static object?[] ParseList(JsonElement value, FieldType item, string what, HeldTokens tokens) =>
        [.. value.AsList(what).Select(element => Parse(element, item, what, tokens))];

    private static object?[] ParseRecord(JsonElement value, int skip, FieldType type, string what, HeldTokens tokens)
    {
        object?[] values = new object?[type.Fields.Length];
        if (value.ValueKind != JsonValueKind.Array || value.GetArrayLength() != skip + values.Length)
        {
            IEnumerable<string> names = type.Fields.Select(field => field.Name);
            throw value.Unexpected(what, $"[{string.Join(", ", skip > 0 ? names.Prepend("kind") : names)}]");
        }

        for (int i = 0; i < values.Length; i++)
            values[i] = Parse(value[skip + i], type.Fields[i].Type, type.Fields[i].Name, tokens);
        return values;
    }
}
