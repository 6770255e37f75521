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
    /// The keys that leave their defaults. A value is a number, a bool, a word, a <see cref="SimTime"/> or a list of
    /// ids.
    /// </param>
    /// <exception cref="ScenarioException">The name or a key is unknown, or a value is of the wrong kind.</exception>
    public static ProtocolSettings Named(string name, params (string Key, object Value)[] settings)
    {
        Type type = ProtocolCatalog.BuiltIn.GetValueOrDefault(name)
            ?? throw new ScenarioException(
                "protocol.name",
                $"must be one of {string.Join(", ", ProtocolCatalog.BuiltIn.Keys)}, not \"{name}\"."
            );
        var protocol = (ProtocolSettings)Activator.CreateInstance(type)!;
        foreach (var (given, value) in settings)
        {
            SettingKey? section = SettingKey
                .Of(type)
                .FirstOrDefault(key => key.IsSection && given.StartsWith(key.Name + ".", StringComparison.Ordinal));
            object owner = section?.Get(protocol) ?? protocol;
            IReadOnlyList<SettingKey> keys = SettingKey.Of(owner.GetType());
            SettingKey key = keys.FirstOrDefault(key => key.Name == given[(section?.Name.Length + 1 ?? 0)..])
                ?? throw new ScenarioException(
                    $"protocol.{given}",
                    $"is no key of {name}, which has {string.Join(", ", keys.Select(key => key.Name))}."
                );
            key.Set(
                owner,
                As(key.Type, value)
                    ?? throw new ScenarioException(
                        $"protocol.{given}",
                        "must be "
                            + $"{(key.Type.IsEnum ? $"one of {string.Join(", ", key.Choices)}" : $"of type {key.Type.Name}")}, "
                            + $"not {SettingText.Of(value)}."
                    )
            );
        }

        return protocol;
    }

    private static object? As(Type type, object value) =>
        value switch
        {
            _ when type.IsInstanceOfType(value) => value,
            string word when type.IsEnum => Enum.GetValues(type)
                .Cast<object>()
                .FirstOrDefault(choice => SettingText.Of(choice) == word),
            string planner when type == typeof(RelayChoice) => new RelayChoice(planner, null),
            IEnumerable<string> ids when type == typeof(RelayChoice) => new RelayChoice(null, [.. ids]),

            // Only conversions that round nothing: 2.5 is no count.
            int or long when type == typeof(long) || type == typeof(double) || type == typeof(decimal) =>
                Convert.ChangeType(value, type, CultureInfo.InvariantCulture),
            decimal number when type == typeof(double) => (double)number,
            double number and > -1e28 and < 1e28 when type == typeof(decimal) => (decimal)number,
            _ => null,
        };
}
