using System.Reflection;
using Emulator.Nodes.Api;
using Emulator.Nodes.External;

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
                .Where(type =>
                    type.IsSubclassOf(typeof(ProtocolSettings)) && !type.IsAbstract && type != typeof(CommandSettings)
                )
                .ToDictionary(type => DescribeRecord(type).Name),
            StringComparer.Ordinal
        );

    /// <summary>A hash of a user's assembly or of a command's files, or null for a built-in protocol.</summary>
    public static string? BuildOf(ProtocolSettings settings)
    {
        if (settings is CommandSettings given)
            return given.Command.Build;
        Module module = settings.GetType().Module;
        return module.Assembly == typeof(Protocol).Assembly ? null : module.ModuleVersionId.ToString("N");
    }

    public static bool IsDescribed(ProtocolSettings settings) =>
        settings is CommandSettings || settings.GetType().GetCustomAttribute<ProtocolAttribute>() is not null;

    public static ProtocolAttribute Describe(ProtocolSettings settings) =>
        settings is CommandSettings given ? given.Command.Description.Protocol : DescribeRecord(settings.GetType());

    public static ProtocolAttribute DescribeRecord(Type settings) =>
        settings.GetCustomAttribute<ProtocolAttribute>()
        ?? throw new ArgumentException($"{settings.Name} has no [Protocol] attribute.", nameof(settings));
}
