using System.Text.Json;
using System.Text.Json.Nodes;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Host.Formats.Scenarios;

/// <summary>The JSON Schema of a scenario, made from the settings records so that the two cannot drift apart.</summary>
internal static class ScenarioSchema
{
    public static string Text()
    {
        JsonObject schema = Section(new Scenario());
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "wsnemu scenario");
        return JsonText.Of(schema) + "\n";
    }

    private static JsonObject Section(object defaults) =>
        new()
        {
            ["type"] = new JsonArray("object", "null"),
            ["additionalProperties"] = false,
            ["properties"] = new JsonObject(
                SettingKey
                    .Of(defaults.GetType())
                    .Select(key => KeyValuePair.Create(key.Name, (JsonNode?)Key(key, key.Get(defaults))))
            ),
        };

    private static JsonObject Key(SettingKey key, object? value)
    {
        JsonObject schema = value is ProtocolSettings ? Protocols(value.GetType()) : Of(key.Type, key.Attribute);
        schema.Insert(0, "description", key.Attribute.Description);
        if (value is ValueType or string)
        {
            schema["default"] = value is Enum or SimTime
                ? SettingText.Of(value)
                : JsonSerializer.SerializeToNode(value);
        }

        return schema;
    }

    private static JsonObject Protocols(Type defaultProtocol)
    {
        IEnumerable<JsonObject> builtIn = ProtocolCatalog.BuiltIn.Select(protocol =>
            BuiltInProtocol(protocol.Key, protocol.Value, isDefault: protocol.Value == defaultProtocol)
        );
        return new JsonObject { ["anyOf"] = new JsonArray([.. builtIn, UsersProtocol(), UsersCommand()]) };
    }

    private static JsonObject BuiltInProtocol(string name, Type settings, bool isDefault)
    {
        JsonObject schema = Section(Activator.CreateInstance(settings)!);
        var nameSchema = new JsonObject
        {
            ["description"] = ProtocolCatalog.DescribeRecord(settings).Description,
            ["const"] = name,
        };
        schema["properties"]!.AsObject().Insert(0, "name", nameSchema);
        if (!isDefault)
            schema["required"] = new JsonArray("name");
        return schema;
    }

    /// <summary>A user's protocol may have any other keys, since only its assembly knows them.</summary>
    private static JsonObject UsersProtocol() =>
        new()
        {
            ["type"] = "object",
            ["required"] = new JsonArray("assembly"),
            ["properties"] = new JsonObject
            {
                ["assembly"] = new JsonObject
                {
                    ["description"] = "The .dll file of a protocol of your own.",
                    ["type"] = "string",
                },
            },
        };

    private static JsonObject UsersCommand() =>
        new()
        {
            ["type"] = "object",
            ["required"] = new JsonArray("command"),
            ["properties"] = new JsonObject
            {
                ["command"] = new JsonObject
                {
                    ["description"] = "The program and arguments of a protocol in another language.",
                    ["type"] = "array",
                    ["minItems"] = 1,
                    ["items"] = new JsonObject { ["type"] = new JsonArray("string", "number", "boolean") },
                },
                ["folder"] = new JsonObject
                {
                    ["description"] = "The folder or .zip file in which the command runs. By default the scenario's.",
                    ["type"] = "string",
                },
            },
        };

    private static JsonObject Of(Type type, SettingAttribute limits) =>
        type switch
        {
            _ when type == typeof(Targets) => new()
            {
                ["anyOf"] = new JsonArray(Of(typeof(IReadOnlyList<string>), limits), Section(new Targets())),
            },
            _ when type == typeof(Origins) => new()
            {
                ["anyOf"] = new JsonArray(
                    new JsonObject { ["enum"] = new JsonArray(Origins.Source.Word, Origins.All.Word) },
                    Of(typeof(IReadOnlyList<string>), limits),
                    Section(new Origins())
                ),
            },
            _ when type == typeof(RelayChoice) => new()
            {
                ["anyOf"] = new JsonArray(Of(typeof(IReadOnlyList<string>), limits), Of(typeof(string), limits)),
            },
            _ when SettingKey.HoldsKeys(type) => Section(Activator.CreateInstance(type)!),
            _ when SettingKey.ItemType(type) is { } item => new() { ["type"] = "array", ["items"] = Of(item, limits) },
            { IsEnum: true } => new()
            {
                ["enum"] = new JsonArray([
                    .. Enum.GetValues(type).Cast<object>().Select(choice => (JsonNode)SettingText.Of(choice)),
                ]),
            },
            _ when type == typeof(string) => new() { ["type"] = new JsonArray("string", "number") },
            _ when type == typeof(bool) => new() { ["type"] = "boolean" },
            _ when type == typeof(SimTime) => new()
            {
                ["type"] = "string",
                ["pattern"] = SettingValues.DurationPattern,
            },
            _ => Number(type == typeof(int) || type == typeof(long) ? "integer" : "number", limits),
        };

    private static JsonObject Number(string type, SettingAttribute limits)
    {
        var schema = new JsonObject { ["type"] = type };
        if (double.IsFinite(limits.Min))
            schema["minimum"] = limits.Min;
        if (double.IsFinite(limits.Above))
            schema["exclusiveMinimum"] = limits.Above;
        if (double.IsFinite(limits.Max))
            schema["maximum"] = limits.Max;
        return schema;
    }
}
