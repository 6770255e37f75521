using System.Reflection;
using Emulator.Coordinator.Scenarios;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Settings;

/// <summary>
/// The built-in protocols. A settings record with a <see cref="ProtocolAttribute"/> is all that adds one.
/// </summary>
internal static class ProtocolCatalog
{
    /// <summary>Their settings types, by name.</summary>
    public static IReadOnlyDictionary<string, Type> BuiltIn { get; } =
        new SortedDictionary<string, Type>(
            typeof(Protocol)
                .Assembly.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(ProtocolSettings)) && !type.IsAbstract)
                .ToDictionary(type => Describe(type).Name),
            StringComparer.Ordinal
        );

    /// <summary>The compiler's hash of a user's assembly, or null for a built-in protocol.</summary>
    public static string? BuildOf(Type settings) =>
        settings.Assembly == typeof(Protocol).Assembly ? null : settings.Module.ModuleVersionId.ToString("N");

    public static ProtocolAttribute Describe(Type settings) =>
        settings.GetCustomAttribute<ProtocolAttribute>()
        ?? throw new ScenarioException(
            "protocol",
            $"is a {settings.Name}, which has no [Protocol] attribute to name it."
        );
}
