using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.Plugins;
using Emulator.Host.Plugins.External;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;
using Emulator.Nodes.External;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Host.Formats.Scenarios;

/// <summary>Fills the settings records from YAML, and refuses any key or value that they do not declare.</summary>
/// <param name="library">The assembly that the scenario names, if any.</param>
/// <param name="command">The command that the scenario gives, if any.</param>
internal sealed class ScenarioBinder(ProtocolLibrary? library, ProtocolCommand? command = null)
{
    /// <summary>The file that a <c>protocol</c> section names.</summary>
    public static string? AssemblyPath(YamlNode? section) =>
        (section as YamlMap)?.Entries.GetValueOrDefault("assembly") switch
        {
            null => null,
            YamlScalar path => path.Text,
            var other => throw new InputException(other.Origin.Where, $"{ProtocolLibrary.Key} must be a file's name."),
        };

    public Scenario Bind(YamlMap root)
    {
        // The version is checked first, because a newer format would explain any unknown keys.
        if (
            root.Entries.GetValueOrDefault("version") is YamlScalar version
            && int.TryParse(version.Text, out int number)
            && number > new Scenario().Version
        )
        {
            throw new InputException(
                version.Origin.Where,
                $"this scenario has version {number}, which needs a newer wsnemu."
            );
        }

        return (Scenario)BindSection(root, typeof(Scenario), prefix: "");
    }

    /// <summary>
    /// The name in a <c>protocol</c> section, or the default protocol's. It is null if the section gives only an
    /// assembly or a command.
    /// </summary>
    public static string? ProtocolName(YamlNode? section) =>
        (section as YamlMap)?.Entries.GetValueOrDefault("name") switch
        {
            null or YamlScalar { Text: null } => AssemblyPath(section) is null
            && CommandSection.CommandNode(section) is null
                ? ProtocolCatalog.Describe(new Scenario().Protocol).Name
                : null,
            YamlScalar { Text: { } name } => name,
            var other => throw new InputException(other.Origin.Where, "protocol.name must be text."),
        };

    private object BindSection(YamlMap map, Type type, string prefix)
    {
        bool isProtocol = type == typeof(ProtocolSettings);
        object settings = isProtocol ? DefaultProtocol(map) : Activator.CreateInstance(type)!;
        IReadOnlyList<SettingKey> keys = SettingKey.In(settings);
        foreach (var (name, node) in map.Entries.Where(entry => !(isProtocol && ChoosesProtocol(entry.Key))))
        {
            SettingKey key = keys.FirstOrDefault(key => key.Name == name)
                ?? throw new InputException(
                    node.Origin.Where,
                    $"unknown key {InputException.Quote(prefix + name)}. {UnknownKeyHint.For(name, settings, prefix)}"
                );
            if (node is not YamlScalar { Text: null })
                key.Set(settings, BindValue(node, key.Type, prefix + name));
        }

        return settings;
    }

    private object BindValue(YamlNode node, Type type, string path) =>
        node switch
        {
            YamlMap map when SettingKey.HoldsKeys(type) => BindSection(map, type, path + "."),
            YamlList list when type == typeof(Targets) => new Targets { Ids = BindIds(list, path) },
            YamlList list when type == typeof(Origins) => new Origins { Ids = BindIds(list, path) },
            YamlList list when type == typeof(RelayChoice) => new RelayChoice(null, BindIds(list, path)),
            YamlList list when SettingKey.ItemType(type) is { } itemType => BindList(list, itemType, path),
            YamlScalar { Text: { } text } when SettingValues.Parse(type, text) is { } value => value,
            _ => throw new InputException(
                node.Origin.Where,
                $"{path} must be {SettingValues.Expected(type)}, not {Describe(node)}."
            ),
        };

    private static string Describe(YamlNode node) =>
        node switch
        {
            YamlScalar { Text: { } text } => InputException.Quote(text),
            YamlScalar => "empty",
            YamlMap => "a section",
            _ => "a list",
        };

    private string[] BindIds(YamlList list, string path) => (string[])BindList(list, typeof(string), path);

    private Array BindList(YamlList list, Type itemType, string path)
    {
        var items = Array.CreateInstance(itemType, list.Items.Count);
        for (int i = 0; i < items.Length; i++)
            items.SetValue(BindValue(list.Items[i], itemType, $"{path}.{i + 1}"), i);
        return items;
    }

    private bool ChoosesProtocol(string key) =>
        key is "name" or "assembly"
        || (library is null && key == "command")
        || (command is not null && key == "folder");

    private object DefaultProtocol(YamlMap section)
    {
        if (command is null)
            return Activator.CreateInstance(ProtocolType(section))!;
        string own = command.Description.Protocol.Name;
        return ProtocolName(section) is { } name && name != own
            ? throw new InputException(
                section.Entries["name"].Origin.Where,
                $"protocol.name must be {own}, not {InputException.Quote(name)}, since {LoadedCommand.Key} is given."
            )
            : new CommandSettings(command);
    }

    private Type ProtocolType(YamlMap section)
    {
        IReadOnlyDictionary<string, Type> known = ProtocolLibrary.ProtocolsOf(library);
        if (ProtocolName(section) is not { } name)
        {
            return known.Count == 1
                ? known.Values.Single()
                : throw new InputException(
                    section.Entries["assembly"].Origin.Where,
                    "this assembly has several protocols, so protocol.name must say which: "
                        + $"{Spelling.OneOf(known.Keys)}."
                );
        }

        if (known.TryGetValue(name, out Type? type))
            return type;
        string hint = library is null
            ? $". A protocol of your own needs {ProtocolLibrary.Key} too, or {LoadedCommand.Key}."
            : $", since {ProtocolLibrary.Key} is given.";
        throw new InputException(
            section.Entries["name"].Origin.Where,
            $"protocol.name must be {Spelling.OneOf(known.Keys)}, not {InputException.Quote(name)}{hint}"
        );
    }
}
