using System.Collections;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Host.Formats.Yaml;
using Emulator.Nodes.Api;
using Emulator.Nodes.External;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Host.Formats.Scenarios;

/// <summary>Writes a scenario as YAML that reads back the same.</summary>
internal static class ScenarioWriter
{
    /// <summary>Where a written scenario looks for a user's protocol.</summary>
    public const string AssemblyCopy = "inputs/protocol.dll";

    /// <summary>Where it looks for the files of a protocol's command.</summary>
    public const string CommandCopy = "inputs/protocol";

    private static readonly Origin Written = new("the written scenario");

    /// <summary>Writes every key that has a value.</summary>
    public static string Complete(Scenario scenario) => YamlWriter.Block(ToMap(scenario));

    /// <summary>Writes one key and its value.</summary>
    public static string Entry(string key, object value) =>
        YamlWriter.Block(new YamlMap(Written, new() { [key] = ToNode(value) }));

    /// <summary>Writes a settings record on one line.</summary>
    public static string OneLine(object settings) => YamlWriter.Flow(ToMap(settings));

    public static YamlMap ToMap(object settings)
    {
        var map = new YamlMap(Written, []);
        if (settings is ProtocolSettings protocol)
        {
            map.Entries["name"] = new YamlScalar(Written, ProtocolCatalog.Describe(protocol).Name);
            if (protocol is CommandSettings given)
            {
                map.Entries["command"] = ToNode(given.Command.Words);
                map.Entries["folder"] = new YamlScalar(Written, CommandCopy);
            }
            else if (ProtocolCatalog.BuildOf(protocol) is not null)
            {
                map.Entries["assembly"] = new YamlScalar(Written, AssemblyCopy);
            }
        }

        foreach (SettingKey key in SettingKey.In(settings))
        {
            if (key.Get(settings) is { } value && ToNode(value) is not YamlMap { Entries.Count: 0 } and var node)
                map.Entries[key.Name] = node;
        }

        return map;
    }

    private static YamlNode ToNode(object value) =>
        value switch
        {
            string text => new YamlScalar(Written, text) { ForceQuotes = true },
            Targets { Ids: { } ids } => ToNode(ids),
            Origins { Ids: { } ids } => ToNode(ids),
            Origins { Word: { } word } => new YamlScalar(Written, word),
            RelayChoice { Ids: { } ids } => ToNode(ids),
            IEnumerable items => new YamlList(Written, [.. items.Cast<object>().Select(ToNode)]),
            _ when SettingKey.HoldsKeys(value.GetType()) => ToMap(value),
            _ => new YamlScalar(Written, SettingText.Of(value)),
        };
}
