using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Frames;

/// <summary>Formats a frame's fields for a trace, as in <c>election: 1, parent: #3</c>.</summary>
internal sealed class FrameFormatter
{
    private readonly Dictionary<Type, (string Name, PropertyInfo Property)[]> _fields = [];

    /// <summary>
    /// Text and nested records are left out, so a comma always ends a field and a # always marks a sensor's index.
    /// </summary>
    public string Format(Frame frame) =>
        string.Join(
            ", ",
            from field in Values(frame)
            let text = Text(field.Value)
            where text is not null
            select $"{field.Name}: {text}"
        );

    private static string? Text(object? value) =>
        value switch
        {
            bool flag => flag ? "true" : "false",
            Enum choice => JsonNamingPolicy.KebabCaseLower.ConvertName(
                choice.ToString().Replace(", ", "+", StringComparison.Ordinal)
            ),
            Broadcast broadcast => Text(broadcast.Number),
            Reading reading => $"{Text(reading.Sequence)} of {Text(reading.Origin)}",
            Energy energy => $"{Text(energy.Quanta)} quanta",
            ICollection items => $"{Text(items.Count)} listed",
            SensorId or SimTime or IFormattable => Convert.ToString(value, CultureInfo.InvariantCulture),
            _ => null,
        };

    private static bool IsRecord(FieldType type) =>
        type is { Kind: FieldKind.Record } or { Kind: FieldKind.Optional, Item.Kind: FieldKind.Record };

    private IEnumerable<(string Name, object? Value)> Values(Frame frame) =>
        frame is CommandFrame(var kind, var values)
            ? kind.Layout!.Fields.Zip(values, (field, value) =>
                (field.Name.Replace('_', '-'), IsRecord(field.Type) ? null : value)
            )
            : Fields(frame.GetType()).Select(field => (field.Name, field.Property.GetValue(frame)));

    private (string Name, PropertyInfo Property)[] Fields(Type type)
    {
        if (!_fields.TryGetValue(type, out var fields))
        {
            _fields[type] = fields = [
                .. from parameter in type.GetConstructors()
                    .MaxBy(constructor => constructor.GetParameters().Length)
                    ?.GetParameters()
                    ?? []
                let property = type.GetProperty(parameter.Name!)
                where property is not null
                select (JsonNamingPolicy.KebabCaseLower.ConvertName(property.Name), property),
            ];
        }

        return fields;
    }
}
