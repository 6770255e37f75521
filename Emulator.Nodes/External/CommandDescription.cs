using System.Collections.Immutable;
using System.Text.Json;
using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Radio.Macs;

namespace Emulator.Nodes.External;

/// <summary>A command's first line: its protocol's name, settings and kinds of frame.</summary>
internal sealed class CommandDescription
{
    public const int WireVersion = 1;

    /// <summary>Deeper types could make a line that is nested beyond what a JSON parser takes.</summary>
    private const int MaxTypeDepth = 16;

    private static readonly Dictionary<string, FieldKind> ScalarNamed = Enum.GetValues<FieldKind>()
        .Where(kind => kind < FieldKind.Optional)
        .ToDictionary(kind => JsonNamingPolicy.CamelCase.ConvertName(kind.ToString()));

    private CommandDescription(JsonElement root)
    {
        // The version is checked first, because a newer wire would explain any unknown keys.
        if (root.Required("wire").AsLong("wire") is not WireVersion and var version)
            throw new FormatException($"it speaks version {version} of the wire, and this wsnemu speaks {WireVersion}");
        root.WithKeys(
            "the description",
            "wire",
            "name",
            "description",
            "serves",
            "has_backbone",
            "uses_one_way_links",
            "needs_signal_strength",
            "overhears",
            "settings",
            "frames",
            "files"
        );
        string description = root.Optional("description")?.AsString("description") ?? "";
        Protocol = new ProtocolAttribute(root.Required("name").AsName("name"), description)
        {
            Serves = root.Optional("serves") is { } serves ? ParsePatterns(serves) : TrafficPattern.Broadcast,
            HasBackbone = Flag("has_backbone"),
            UsesOneWayLinks = Flag("uses_one_way_links"),
            NeedsSignalStrength = Flag("needs_signal_strength"),
        };
        Overhears = Flag("overhears");
        Settings = Distinct([.. List("settings").Select(DeclaredSetting.Parse)], setting => setting.Name, "setting");
        Frames = Distinct([.. List("frames").Select(ParseFrame)], kind => kind.Name, "kind of frame");
        FrameNamed = Frames.ToDictionary(kind => kind.Name);
        Files = [.. List("files").Select(file => file.AsString("a file"))];
        Text = JsonSerializer.Serialize(
            root.EnumerateObject().Where(entry => entry.Name != "files").ToDictionary(e => e.Name, e => e.Value)
        );

        bool Flag(string key) => root.Optional(key)?.AsBool(key) ?? false;

        IEnumerable<JsonElement> List(string key) => root.Optional(key) is { } list ? list.AsList(key) : [];
    }

    public ProtocolAttribute Protocol { get; }

    /// <summary>Whether it wants the frames that are addressed to others.</summary>
    public bool Overhears { get; }

    public ImmutableArray<DeclaredSetting> Settings { get; }

    public ImmutableArray<FrameKind> Frames { get; }

    public IReadOnlyDictionary<string, FrameKind> FrameNamed { get; }

    /// <summary>The files that it needs, beside those that its arguments name.</summary>
    public ImmutableArray<string> Files { get; }

    /// <summary>The line without its files, whose paths differ between copies.</summary>
    public string Text { get; }

    /// <exception cref="WireException">The line is not a valid description.</exception>
    public static CommandDescription Parse(ReadOnlySpan<byte> line)
    {
        try
        {
            return new CommandDescription(WireJson.ParseObject(line));
        }
        catch (FormatException exception)
        {
            throw WireException.BadLine(exception.Message, line);
        }
        catch (JsonException)
        {
            throw WireException.BadLine("it holds half of a surrogate pair", line);
        }
    }

    public static string NameOf(TrafficPattern pattern) =>
        JsonNamingPolicy.SnakeCaseLower.ConvertName(pattern.ToString());

    private static TrafficPattern ParsePatterns(JsonElement list)
    {
        var named = Enum.GetValues<TrafficPattern>().ToDictionary(NameOf);
        TrafficPattern patterns = 0;
        foreach (JsonElement item in list.AsList("serves"))
        {
            patterns |= named.TryGetValue(item.AsString("a pattern"), out TrafficPattern pattern)
                ? pattern
                : throw item.Unexpected("a pattern", $"one of {string.Join(", ", named.Keys)}");
        }

        return patterns != 0 ? patterns : throw new FormatException("serves must name at least one pattern");
    }

    private static ImmutableArray<T> Distinct<T>(ImmutableArray<T> items, Func<T, string> nameOf, string what) =>
        items.CountBy(nameOf).FirstOrDefault(name => name.Value > 1).Key is { } repeated
            ? throw new FormatException($"more than one {what} is named \"{repeated}\"")
            : items;

    private static FrameKind ParseFrame(JsonElement frame)
    {
        string name = frame.WithKeys("a kind of frame", "name", "fields").Required("name").AsName("a frame's name");
        if (name == FrameKind.Of(MacAck.Instance).Name)
            throw new FormatException($"\"{name}\" is the name of the MAC's own frame");
        return new FrameKind(name, ParseRecord(frame.Optional("fields"), depth: 0));
    }

    private static FieldType ParseRecord(JsonElement? list, int depth)
    {
        IEnumerable<JsonElement> fields = list is { } given ? given.AsList("fields") : [];
        return new FieldType(FieldKind.Record, Fields: Distinct([.. fields.Select(Parse)], f => f.Name, "field"));

        FrameField Parse(JsonElement field) =>
            new(
                field.WithKeys("a field", "name", "type").Required("name").AsName("a field's name"),
                ParseType(field.Required("type"), depth + 1)
            );
    }

    private static FieldType ParseType(JsonElement type, int depth)
    {
        if (depth > MaxTypeDepth)
            throw new FormatException($"a field's type is nested more than {MaxTypeDepth} deep");
        if (type.ValueKind == JsonValueKind.String && ScalarNamed.TryGetValue(type.AsString("a type"), out var kind))
            return new FieldType(kind);
        if (type.ValueKind == JsonValueKind.Object && type.GetPropertyCount() == 1)
        {
            if (type.Optional("optional") is { } value)
                return new FieldType(FieldKind.Optional, ParseType(value, depth + 1));
            if (type.Optional("list") is { } item)
                return new FieldType(FieldKind.List, ParseType(item, depth + 1));
            if (type.Optional("record") is { } fields && ParseRecord(fields, depth) is { Fields.Length: > 0 } record)
                return record;
        }

        throw type.Unexpected(
            "a field's type",
            $"{string.Join(", ", ScalarNamed.Keys)}, an optional, a list, or a record with fields"
        );
    }
}
