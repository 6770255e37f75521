using System.Reflection;
using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Settings;

/// <summary>
/// Finds the built-in protocols by reflection. To add one, give its settings record a <see cref="ProtocolAttribute"/>.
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

    public static bool IsDescribed(Type settings) => settings.GetCustomAttribute<ProtocolAttribute>() is not null;

    public static ProtocolAttribute Describe(Type settings) =>
        settings.GetCustomAttribute<ProtocolAttribute>()
        ?? throw new ArgumentException($"{settings.Name} has no [Protocol] attribute.", nameof(settings));
}
