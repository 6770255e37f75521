using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Results;

/// <summary>Identifies the version and build of wsnemu that wrote a result.</summary>
internal static class BuildInfo
{
    public static string Version { get; } = typeof(BuildInfo).Assembly.GetName().Version!.ToString(3);

    /// <summary>
    /// The compiler's hashes of the assemblies that compute results. Unlike the version, they change with every edit.
    /// </summary>
    public static string Build { get; } =
        $"{typeof(Protocol).Module.ModuleVersionId:N} {typeof(BuildInfo).Module.ModuleVersionId:N}";
}
