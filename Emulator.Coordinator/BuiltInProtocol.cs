using System.Globalization;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Dissemination;

namespace Emulator.Coordinator;

/// <summary>The protocols that come with wsnemu, under the names and keys that <c>wsnemu list</c> shows.</summary>
public static class BuiltInProtocol
{
    /// <summary>The settings of one, as in <c>Named("mebs", ("threshold", 0.5), ("tuning.probes", 12))</c>.</summary>
    /// <param name="name">The protocol.</param>
    /// <param name="settings">
    /// The keys that differ from their defaults. A value is a number, a bool, a word, a <see cref="SimTime"/> or a list
    /// of ids.
    /// </param>
    /// <exception cref="ScenarioException">The name or a key is unknown, or a value is of the wrong kind.</exception>
    public static ProtocolSettings Named(string name, params (string Key, object Value)[] settings)
    {
        if (!ProtocolCatalog.BuiltIn.TryGetValue(name, out Type? type))
        {
            string names = string.Join(", ", ProtocolCatalog.BuiltIn.Keys);
            throw new ScenarioException("protocol.name", $"must be one of {names}, not \"{name}\".");
        }

        var protocol = (ProtocolSettings)Activator.CreateInstance(type)!;
        foreach (var (path, value) in settings)
            Set(protocol, name, path, value);
        return protocol;
    }

    private static void Set(ProtocolSettings protocol, string protocolName, string path, object value)
    {
        SettingKey? section = SettingKey
            .Of(protocol.GetType())
            .FirstOrDefault(key => key.IsSection && path.StartsWith(key.Name + ".", StringComparison.Ordinal));
        object owner = section?.Get(protocol) ?? protocol;
        string name = section is null ? path : path[(section.Name.Length + 1)..];

        IReadOnlyList<SettingKey> keys = SettingKey.Of(owner.GetType());
        if (keys.FirstOrDefault(key => key.Name == name) is not { } found)
        {
            string names = string.Join(", ", keys.Select(key => key.Name));
            throw new ScenarioException($"protocol.{path}", $"is no key of {protocolName}, which has {names}.");
        }

        if (ConvertTo(found.Type, value) is not { } converted)
        {
            string expected = found.Type.IsEnum
                ? $"one of {string.Join(", ", found.Choices)}"
                : $"of type {found.Type.Name}";
            throw new ScenarioException($"protocol.{path}", $"must be {expected}, not {SettingText.Of(value)}.");
        }

        found.Set(owner, converted);
    }

    private static object? ConvertTo(Type type, object value) =>
        value switch
        {
            _ when type.IsInstanceOfType(value) => value,
            string word when type.IsEnum => Enum.GetValues(type)
                .Cast<object>()
                .FirstOrDefault(choice => SettingText.Of(choice) == word),
            string planner when type == typeof(RelayChoice) => new RelayChoice(planner, null),
            IEnumerable<string> ids when type == typeof(RelayChoice) => new RelayChoice(null, [.. ids]),

            // A fraction is never rounded to an integer.
            int or long when type == typeof(long) || type == typeof(double) || type == typeof(decimal) =>
                Convert.ChangeType(value, type, CultureInfo.InvariantCulture),
            decimal number when type == typeof(double) => (double)number,
            double number and > -1e28 and < 1e28 when type == typeof(decimal) => (decimal)number,
            _ => null,
        };
}
