using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;

namespace Emulator.Host.Plugins;

/// <summary>
/// Scans a user's assembly for sources of nondeterminism: shared mutable state, clocks, threads and unseeded random
/// numbers.
/// </summary>
internal static class HazardScan
{
    private const BindingFlags DeclaredMembers =
        BindingFlags.Static
        | BindingFlags.Instance
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.DeclaredOnly;

    private static readonly Dictionary<string, string> NondeterministicTypes = new()
    {
        ["System.Random"] = "Use Sensor.Random",
        ["System.Security.Cryptography.RandomNumberGenerator"] = "Use Sensor.Random",
        ["System.Guid"] = "Use Sensor.Random",
        ["System.DateTime"] = "Use Sensor.Now",
        ["System.DateTimeOffset"] = "Use Sensor.Now",
        ["System.Diagnostics.Stopwatch"] = "Use Sensor.Now",
        ["System.HashCode"] = "Its values differ from process to process",
        ["System.Threading.Thread"] = "Use Sensor.SetTimer",
        ["System.Threading.Tasks.Task"] = "Use Sensor.SetTimer",
    };

    public static IEnumerable<string> Of(Assembly assembly, byte[] bytes)
    {
        IEnumerable<FieldInfo> shared = assembly
            .GetTypes()
            .Where(type => !type.IsDefined(typeof(CompilerGeneratedAttribute)))
            .SelectMany(type => type.GetFields(DeclaredMembers))
            .Where(field =>
                !field.IsLiteral
                && (field.IsStatic || field.DeclaringType!.IsSubclassOf(typeof(ProtocolSettings)))
                && IsMutable(field)
            );
        foreach (FieldInfo field in shared)
        {
            // An auto-property's field is called <Name>k__BackingField.
            string member = field.Name.TrimStart('<').Split('>')[0];
            yield return $"{field.DeclaringType!.Name}.{member} is "
                + $"{(field.IsStatic ? "static" : "part of the settings")} and can change. "
                + "All sensors in a process share it, so they may learn what no frame told them, "
                + "and the result may depend on the number of threads.";
        }

        using var image = new PEReader(new MemoryStream(bytes));
        MetadataReader metadata = image.GetMetadataReader();
        foreach (TypeReference used in metadata.TypeReferences.Select(metadata.GetTypeReference))
        {
            string name = $"{metadata.GetString(used.Namespace)}.{metadata.GetString(used.Name)}";
            if (NondeterministicTypes.TryGetValue(name, out string? advice))
                yield return $"it uses {name}, so the scenario and seed may not fix the result. {advice}.";
        }
    }

    /// <summary>
    /// A collection counts as mutable if its Clear method returns void. An immutable one's returns a new collection.
    /// </summary>
    private static bool IsMutable(FieldInfo field) =>
        !field.IsInitOnly
        || field.FieldType.IsArray
        || field.FieldType == typeof(DuplicateFilter)
        || field.FieldType.GetMethod("Clear", [])?.ReturnType == typeof(void);
}
