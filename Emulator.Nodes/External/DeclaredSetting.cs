using System.Collections.Immutable;
using System.Text.Json;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.External;

/// <summary>A scenario key that a command has declared.</summary>
/// <param name="Name">Its name under <c>protocol</c>.</param>
/// <param name="Type">The type that a C# protocol would give it.</param>
/// <param name="Attribute">Its description and limits.</param>
/// <param name="Choices">The words that it allows, or none if it allows any.</param>
/// <param name="Default">Its default, which may be null.</param>
internal sealed record DeclaredSetting(
    string Name,
    Type Type,
    SettingAttribute Attribute,
    ImmutableArray<string> Choices,
    object? Default = null
)
{
    private static readonly Dictionary<string, Type> TypeNamed = new()
    {
        ["bool"] = typeof(bool),
        ["int"] = typeof(long),
        ["float"] = typeof(double),
        ["string"] = typeof(string),
        ["duration"] = typeof(SimTime),
    };

    public static DeclaredSetting Parse(JsonElement setting)
    {
        setting.WithKeys("a setting", "name", "type", "description", "default", "min", "above", "max", "choices");
        string name = setting.Required("name").AsName("a setting's name");
        if (name is "name" or "assembly" or "command" or "folder")
            throw new FormatException($"a setting cannot be named \"{name}\", since protocol.{name} is wsnemu's own");

        JsonElement type = setting.Required("type");
        JsonElement? listed = type.ValueKind == JsonValueKind.Object ? type.Optional("list") : null;
        JsonElement scalar = listed ?? type;
        if (scalar.ValueKind != JsonValueKind.String || !TypeNamed.TryGetValue(scalar.AsString(name), out Type? item))
            throw type.Unexpected($"the type of {name}", $"{string.Join(", ", TypeNamed.Keys)} or a list of one");

        IEnumerable<JsonElement> choices = setting.Optional("choices") is { } words ? words.AsList("choices") : [];
        if (choices.Any() && item != typeof(string))
            throw new FormatException($"{name} has choices, so its type must be string");
        var declared = new DeclaredSetting(
            name,
            listed is null ? item : typeof(IReadOnlyList<>).MakeGenericType(item),
            new SettingAttribute(setting.Optional("description")?.AsString("description") ?? "")
            {
                Min = Limit("min") ?? double.NegativeInfinity,
                Above = Limit("above") ?? double.NegativeInfinity,
                Max = Limit("max") ?? double.PositiveInfinity,
            },
            [.. choices.Select(choice => choice.AsString("a choice"))]
        );
        return declared with { Default = declared.ParseValue(setting.Optional("default")) };

        // The wire gives every duration in microseconds, and the attribute takes seconds.
        double? Limit(string key) =>
            item == typeof(SimTime)
                ? (double?)(setting.Optional(key)?.AsLong(key) / 1_000_000m)
                : setting.Optional(key)?.AsDouble(key);
    }

    public object? ParseValue(JsonElement? given)
    {
        if (given is not { } value)
            return null;
        if (Type.GenericTypeArguments is not [var item])
            return ParseScalar(value, Type);
        object[] parsed = [.. value.AsList(Name).Select(element => ParseScalar(element, item))];
        var items = Array.CreateInstance(item, parsed.Length);
        parsed.CopyTo(items, 0);
        return items;
    }

    private object ParseScalar(JsonElement value, Type type) =>
        type switch
        {
            _ when type == typeof(bool) => value.AsBool(Name),
            _ when type == typeof(long) => value.AsLong(Name),
            _ when type == typeof(double) => value.AsDouble(Name),
            _ when type == typeof(SimTime) => new SimTime(value.AsLong(Name)),
            _ => value.AsString(Name),
        };
}
