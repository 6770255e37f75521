namespace Emulator.Host.Plugins.External;

/// <summary>
/// Finds a command's program. .NET's own search would try wsnemu's folder and the current one before <c>PATH</c>.
/// </summary>
internal static class ProgramSearch
{
    private static string[] PathFolders =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(
            Path.PathSeparator,
            StringSplitOptions.RemoveEmptyEntries
        );

    /// <summary>Whether the word is a path, and not a name to look for on <c>PATH</c>.</summary>
    public static bool IsPath(string program) => Path.GetFileName(program) != program;

    public static bool IsInPathFolder(string file) => PathFolders.Contains(Path.GetDirectoryName(file));

    /// <summary>Returns the program's full path, or null if there is none.</summary>
    public static string? Find(string program, string folder)
    {
        string[] names = OperatingSystem.IsWindows() ? [program + ".exe", program] : [program];
        IEnumerable<string> candidates =
            from place in IsPath(program) ? [folder] : PathFolders
            from name in names
            select Path.GetFullPath(Path.Combine(place, name));
        return candidates.FirstOrDefault(path => File.Exists(path) && (IsPath(program) || IsExecutable(path)));
    }

    public static string DescribeMissing(string program) =>
        IsPath(program)
            ? $"the protocol's command needs the program {program}, and there is no such file."
            : $"the protocol's command needs the program {program}, which is not on PATH.";

    private static bool IsExecutable(string path) =>
        OperatingSystem.IsWindows() || File.GetUnixFileMode(path).HasFlag(UnixFileMode.UserExecute);
}
