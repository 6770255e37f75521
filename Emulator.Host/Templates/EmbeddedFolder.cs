using System.Reflection;

namespace Emulator.Host.Templates;

/// <summary>Reads the text files that the project file embeds under one prefix.</summary>
internal static class EmbeddedFolder
{
    /// <summary>Returns each file's text by its path below the prefix, with forward slashes on every system.</summary>
    public static SortedDictionary<string, string> Read(string prefix)
    {
        Assembly assembly = typeof(EmbeddedFolder).Assembly;
        var files = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (string name in assembly.GetManifestResourceNames())
        {
            if (!name.StartsWith(prefix, StringComparison.Ordinal))
                continue;
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            files.Add(name[prefix.Length..].Replace('\\', '/'), reader.ReadToEnd());
        }

        return files;
    }
}
