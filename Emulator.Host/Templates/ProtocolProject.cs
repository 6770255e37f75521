using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Emulator.Coordinator.Settings;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;

namespace Emulator.Host.Templates;

/// <summary>The files of a new protocol project: the sample's, or a built-in's source, under the user's name.</summary>
internal sealed partial class ProtocolProject
{
    private const string SampleSettings = "SelfPruningSettings";
    private const string BuiltInNamespace = "Emulator.Nodes.Protocols";

    private readonly string? _from;
    private readonly string _identifier;

    /// <param name="folder">The folder's own name.</param>
    /// <param name="from">The built-in protocol to start from, if any.</param>
    public ProtocolProject(string folder, string? from)
    {
        if (from is not null && (from == "static" || !ProtocolCatalog.BuiltIn.ContainsKey(from)))
        {
            throw new InputException(
                $"--from {from}",
                $"must be {Spelling.OneOf(ProtocolCatalog.BuiltIn.Keys.Where(name => name != "static"))}."
            );
        }

        string name = string.Join(
            '-',
            Word().Matches(JsonNamingPolicy.KebabCaseLower.ConvertName(folder)).Select(word => word.Value)
        );
        Name =
            name.Length == 0 ? "my-protocol"
            : ProtocolCatalog.BuiltIn.ContainsKey(name) || char.IsAsciiDigit(name[0]) ? $"my-{name}"
            : name;
        _from = from;
        _identifier = string.Concat(Name.Split('-').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
    }

    public string Name { get; }

    /// <summary>Under a prefix, so that a folder named "system" or "sensor" hides nothing.</summary>
    private string Namespace => $"Protocols.{_identifier}Protocol";

    /// <summary>
    /// A source file that is newer than an assembly in such a project's <c>bin</c>. An edit that was not built looks
    /// like one with no effect.
    /// </summary>
    public static string? SourceNewerThan(string assembly)
    {
        var built = new FileInfo(assembly);
        if (
            !built.Exists
            || built.Directory is not { Name: "bin", Parent: { } project }
            || !File.Exists(Path.Combine(project.FullName, Path.ChangeExtension(built.Name, ".csproj")))
        )
        {
            return null;
        }

        return project
            .EnumerateFiles("*.cs", new EnumerationOptions { RecurseSubdirectories = true })
            .Where(file => file.LastWriteTimeUtc > built.LastWriteTimeUtc)
            .Select(file => Path.GetRelativePath(project.FullName, file.FullName))
            .FirstOrDefault(path => path.Split(Path.DirectorySeparatorChar)[0] is not ("obj" or "bin" or "tests"));
    }

    public IEnumerable<(string Path, byte[] Bytes)> Files()
    {
        Dictionary<string, string> files = Embedded("sample/");
        if (_from is not null)
        {
            files = files
                .Where(file => !file.Key.Contains("SelfPruning", StringComparison.Ordinal))
                .Concat(BuiltInSource(_from))
                .ToDictionary(
                    file => file.Key,
                    file =>
                        file.Value.Replace(
                            SampleSettings,
                            ProtocolCatalog.BuiltIn[_from].Name,
                            StringComparison.Ordinal
                        )
                );
        }

        foreach (var (path, text) in files)
        {
            yield return (
                Rename(path.Replace(".template", "", StringComparison.Ordinal)),
                Encoding.UTF8.GetBytes(Rename(text))
            );
        }

        // The project builds against this very tool, with no package feed.
        string api = typeof(Protocol).Assembly.Location;
        foreach (string path in ((string[])[api, Path.ChangeExtension(api, ".xml")]).Where(File.Exists))
            yield return ($"lib/{Path.GetFileName(path)}", File.ReadAllBytes(path));
    }

    /// <summary>The protocol's own file, and each folder that it uses, directly or not.</summary>
    private static Dictionary<string, string> BuiltInSource(string protocol)
    {
        Dictionary<string, string> all = Embedded("protocols/");
        string own = all.Keys.Single(path => all[path].Contains($"[Protocol(\"{protocol}\"", StringComparison.Ordinal));
        List<string> needed = [own];
        for (int i = 0; i < needed.Count; i++)
        {
            foreach (Match folder in Folder().Matches(all[needed[i]]))
            {
                needed.AddRange(
                    all.Keys.Where(path =>
                            path.StartsWith($"{folder.Groups[1].Value}/", StringComparison.Ordinal)
                            && !needed.Contains(path)
                        )
                        .ToArray()
                );
            }
        }

        return needed.ToDictionary(
            path => path,
            path =>
                path == own
                    ? all[path].Replace($"[Protocol(\"{protocol}\"", "[Protocol(\"sample\"", StringComparison.Ordinal)
                    : Naming().Replace(all[path], "")
        );
    }

    private string Rename(string text) =>
        Placeholder()
            .Replace(text, match => match.Value switch
                {
                    "sample" => Name,
                    "Sample" => _identifier,
                    _ => Namespace,
                });

    private static Dictionary<string, string> Embedded(string folder) =>
        typeof(ProtocolProject)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(folder, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .ToDictionary(
                name => name[folder.Length..].Replace('\\', '/'),
                name =>
                {
                    using var reader = new StreamReader(
                        typeof(ProtocolProject).Assembly.GetManifestResourceStream(name)!
                    );
                    return reader.ReadToEnd();
                }
            );

    [GeneratedRegex("[a-z0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex($@"^(?:using|namespace) {BuiltInNamespace}\.(\w+);", RegexOptions.Multiline)]
    private static partial Regex Folder();

    [GeneratedRegex(@"^\[Protocol\(.*\n", RegexOptions.Multiline)]
    private static partial Regex Naming();

    [GeneratedRegex($@"{BuiltInNamespace}|(?<=namespace )Sample\b|\b[Ss]ample\b")]
    private static partial Regex Placeholder();
}
