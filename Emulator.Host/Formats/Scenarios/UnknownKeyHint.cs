using System.Reflection;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;
using Emulator.Nodes.External;

namespace Emulator.Host.Formats.Scenarios;

/// <summary>Says what a user probably meant by a scenario key that does not exist.</summary>
internal static class UnknownKeyHint
{
    /// <param name="name">The unknown key, without its section.</param>
    /// <param name="section">The settings of the section that it is in.</param>
    /// <param name="prefix">That section's dotted key with a final dot, or nothing at the top level.</param>
    public static string For(string name, object section, string prefix)
    {
        if (section is ProtocolSettings protocol)
            return ForProtocol(name, protocol, prefix);

        // A known key in the wrong place is usually an indentation mistake.
        bool isInFault = prefix.StartsWith("faults.", StringComparison.Ordinal);
        string? elsewhere = isInFault ? null : FindScenarioKey(name);
        if (elsewhere == name && name.Contains('.', StringComparison.Ordinal))
            return "In a file, write the section and indent the key under it.";
        return $"The nearest known key is {elsewhere ?? prefix + Spelling.Nearest(name, KeyNames(section))}.";
    }

    private static string ForProtocol(string name, ProtocolSettings section, string prefix)
    {
        string protocol = ProtocolCatalog.Describe(section).Name;
        bool isBuiltIn = ProtocolCatalog.BuildOf(section) is null;
        if (name == "command")
            return "It cannot be used with protocol.assembly.";
        if (name == "tuning" && isBuiltIn)
            return $"Only elected backbones have it, and {protocol} is not one.";
        if (AllKeys(section, prefix).FirstOrDefault(key => EndsIn(key, name)) is { } nested)
            return $"The nearest known key for {protocol} is {nested}.";
        if (
            !isBuiltIn
            && section is not CommandSettings
            && FindProperty(name, section.GetType()) is { } property
            && !property.IsDefined(typeof(SettingAttribute), inherit: true)
        )
        {
            return $"{section.GetType().Name}.{property.Name} needs a [Setting] attribute to be a key.";
        }

        string[] commonKeys = name switch
        {
            ['a', ..] => ["name", "assembly"],
            ['c', ..] => ["name", "command"],
            _ => ["name"],
        };
        string nearest = Spelling.Nearest(name, commonKeys.Concat(KeyNames(section)));
        return $"The nearest known key for {protocol} is {prefix}{nearest}.";
    }

    private static PropertyInfo? FindProperty(string key, Type section)
    {
        string name = key.Replace("_", "", StringComparison.Ordinal);
        return Array.Find(section.GetProperties(), property =>
            property.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        );
    }

    private static string? FindScenarioKey(string name) =>
        AllKeys(new Scenario { Mobility = new(), Hunt = new() }, "")
            .FirstOrDefault(key => key == name || EndsIn(key, name));

    private static bool EndsIn(string dottedKey, string name) =>
        dottedKey.EndsWith("." + name, StringComparison.Ordinal);

    private static IEnumerable<string> KeyNames(object section) => SettingKey.In(section).Select(key => key.Name);

    private static IEnumerable<string> AllKeys(object settings, string prefix)
    {
        foreach (SettingKey key in SettingKey.In(settings))
        {
            yield return prefix + key.Name;
            if (!key.IsSection || key.Get(settings) is not { } section)
                continue;
            foreach (string nested in AllKeys(section, $"{prefix}{key.Name}."))
                yield return nested;
        }
    }
}
