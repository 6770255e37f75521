using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Results;

internal static class BuildInfo
{
    public static string Version { get; } = typeof(BuildInfo).Assembly.GetName().Version!.ToString(3);

    /// <summary>
    /// The compiler's hashes of the code that results come from. They change with an edit, which the version does not.
    /// </summary>
    public static string Build { get; } =
        $"{typeof(Protocol).Module.ModuleVersionId:N} {typeof(BuildInfo).Module.ModuleVersionId:N}";
}
