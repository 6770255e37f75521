namespace Emulator.Host.Plugins;

/// <summary>Detects a protocol that was edited and not built again, which looks like an edit with no effect.</summary>
internal static class StaleBuild
{
    /// <summary>
    /// Returns a source file that is newer than the assembly, or null. It looks only at a project as <c>init
    /// protocol</c> writes it, whose assembly lies directly in <c>bin</c>.
    /// </summary>
    public static string? SourceNewerThan(string assembly)
    {
        var built = new FileInfo(assembly);
        if (!built.Exists || built.Directory is not { Name: "bin", Parent: { } project })
            return null;
        if (!File.Exists(Path.Combine(project.FullName, Path.ChangeExtension(built.Name, ".csproj"))))
            return null;
        return project
            .EnumerateFiles("*.cs", new EnumerationOptions { RecurseSubdirectories = true })
            .Where(file => file.LastWriteTimeUtc > built.LastWriteTimeUtc)
            .Select(file => Path.GetRelativePath(project.FullName, file.FullName))
            .FirstOrDefault(path => path.Split(Path.DirectorySeparatorChar)[0] is not ("obj" or "bin" or "tests"));
    }
}
