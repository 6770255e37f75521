using Emulator.Coordinator.Settings;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Scenarios;

/// <summary>A key set on the command line, or varied by a study.</summary>
internal sealed record Override(string Key, YamlNode Value)
{
    /// <summary>
    /// For each key, the keys of its section that it excludes. Setting it drops them from the scenario file's values.
    /// </summary>
    private static readonly Dictionary<string, string[]> ExclusiveKeys = new()
    {
        ["topology.file"] = ["generate", "nodes", "width", "height", "degree", "clusters", "spread"],
        ["topology.generate"] = ["file", "format", "positions"],
        ["topology.degree"] = ["width", "height"],
        ["topology.width"] = ["degree"],
        ["topology.height"] = ["degree"],
        ["mobility.file"] = ["model", "speed", "pause"],
        ["mobility.model"] = ["file"],
        ["topology.source"] = ["random_source"],
        ["topology.random_source"] = ["source"],
    };

    private static readonly string[] SinrKeys =
    [
        "tx_power_dbm",
        "noise_dbm",
        "cca_dbm",
        "reference_loss_db",
        "fading_db",
        "fading_time",
        "interference_floor_db",
    ];

    /// <summary>A value that wsnemu sets itself.</summary>
    public static Override Of(string key, string text) => new(key, new YamlScalar(new Origin($"{key} {text}"), text));

    /// <summary>Reads the argument of <c>--set</c>.</summary>
    public static Override Parse(string assignment)
    {
        var origin = new Origin($"--set {assignment}");
        return assignment.Split('=', 2) is [{ Length: > 0 } key, var value]
            ? new Override(key.Trim(), YamlReader.Read(value, origin))
            : throw new InputException(origin.Where, "write KEY=VALUE, as in --set traffic.broadcasts=100.");
    }

    /// <summary>Reads the argument of <c>--command</c>, which is a YAML list or words between spaces.</summary>
    public static Override OfCommand(string text)
    {
        var origin = new Origin($"--command {text}");
        string[] words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        YamlNode list = text.StartsWith('[')
            ? YamlReader.Read(text, origin)
            : new YamlList(origin, [.. words.Select(word => new YamlScalar(origin, word))]);
        return new Override("protocol.command", list);
    }

    public void ApplyTo(YamlMap root)
    {
        string[] path = Key.Split('.');
        YamlMap section = root;
        foreach (string name in path[..^1])
        {
            // The section is copied, because a YAML alias may share the original.
            YamlNode? old = section.Entries.GetValueOrDefault(name);
            YamlMap copy = old switch
            {
                YamlMap map => map with { Entries = new(map.Entries) },
                null or YamlScalar { Text: null } => new YamlMap(Value.Origin, []),
                _ => throw new InputException(
                    old.Origin.Where,
                    $"{name} must be a section of keys for {Value.Origin.Where} to apply."
                ),
            };
            section.Entries[name] = copy;
            section = copy;
        }

        foreach (string name in SupersededKeys(section))
        {
            if (section.Entries.GetValueOrDefault(name) is { Origin.IsOverride: false })
                section.Entries.Remove(name);
        }

        section.Entries[path[^1]] = Value;
    }

    /// <summary>Another protocol has other settings, but may come from the same assembly.</summary>
    private static string[] KeysSupersededByProtocol(string name, YamlMap section)
    {
        string? oldName = ScenarioBinder.ProtocolName(section);
        if (name == oldName)
            return [];
        if (ProtocolCatalog.BuiltIn.ContainsKey(name))
            return [.. section.Entries.Keys];
        return oldName is null
            ? []
            : [.. section.Entries.Keys.Where(key => key is not ("assembly" or "command" or "folder"))];
    }

    private static string EnergyModelOf(YamlMap section) =>
        (section.Entries.GetValueOrDefault("model") as YamlScalar)?.Text ?? "unit";

    /// <summary>The keys of the section that no longer make sense once this one is set.</summary>
    private string[] SupersededKeys(YamlMap section)
    {
        string[] excluded = ExclusiveKeys.GetValueOrDefault(Key, []);
        return (Key, Value) switch
        {
            (_, YamlScalar { Text: null }) or ("topology.random_source", YamlScalar { Text: "false" }) => [],
            ("protocol.name", YamlScalar { Text: { } name }) => KeysSupersededByProtocol(name, section),
            ("protocol.assembly", _) when ScenarioBinder.AssemblyPath(section) is null => [.. section.Entries.Keys],
            ("protocol.command", _)
                when ScenarioBinder.AssemblyPath(section) is null && CommandSection.CommandNode(section) is null =>
            [
                .. section.Entries.Keys,
            ],

            // The folder held the old command's files.
            ("protocol.command", _) when ScenarioBinder.AssemblyPath(section) is null => ["name", "folder"],

            // A generator's range says nothing about the user's own sensors.
            ("topology.file", _) when excluded.Any(section.Entries.ContainsKey) => [.. excluded, "range"],

            // Another model has other keys, and other units or defaults for those that it shares.
            ("energy.model", YamlScalar model) when model.Text != EnergyModelOf(section) => [.. section.Entries.Keys],
            ("radio.model", YamlScalar { Text: "sinr" }) => [],
            ("radio.model", YamlScalar { Text: "log-normal" }) => SinrKeys,
            ("radio.model", YamlScalar) => ["path_loss_exponent", "shadowing_db", .. SinrKeys],
            ("topology.generate", YamlScalar { Text: not "clusters" }) => [.. excluded, "clusters", "spread"],
            _ => excluded,
        };
    }
}
