using System.Text.RegularExpressions;
using Emulator.Coordinator.Settings;

namespace Emulator.Host.Templates;

/// <summary>Copies the source of a built-in protocol, for <c>init protocol --from</c>.</summary>
internal static partial class BuiltInSource
{
    private const string RootNamespace = "Emulator.Nodes.Protocols";

    /// <summary>
    /// The protocols that can be copied. <c>static</c> cannot, as only the coordinator can plan for it.
    /// </summary>
    public static IEnumerable<string> Names => ProtocolCatalog.BuiltIn.Keys.Where(name => name != "static");

    /// <summary>The name of a protocol's settings record, as code in the copy's root namespace must write it.</summary>
    public static string SettingsType(string protocol) =>
        ProtocolCatalog.BuiltIn[protocol].FullName![(RootNamespace.Length + 1)..];

    /// <summary>
    /// Returns the protocol's own file, which goes to the top of the project, and every file that it needs. Those keep
    /// their folders and lose any <c>[Protocol]</c> attribute, so that the copy holds one protocol.
    /// </summary>
    public static IEnumerable<(string Path, string Text)> Copy(string protocol, string newName, string newNamespace)
    {
        SourceFile[] all = [.. EmbeddedFolder.Read("protocols/").Select(file => new SourceFile(file.Key, file.Value))];
        SourceFile own = all.Single(file => ProtocolAttribute().Match(file.Text).Groups["name"].Value == protocol);
        foreach (SourceFile file in WithDependencies(own, all))
        {
            string text = file.Text.Replace(RootNamespace, newNamespace, StringComparison.Ordinal);
            if (file == own)
            {
                Group name = ProtocolAttribute().Match(text).Groups["name"];
                yield return (
                    Path.GetFileName(file.Path),
                    text.Remove(name.Index, name.Length).Insert(name.Index, newName)
                );
            }
            else
            {
                yield return (file.Path, ProtocolAttribute().Replace(text, ""));
            }
        }
    }

    /// <summary>Breadth-first search for the files that one uses, directly or not.</summary>
    private static List<SourceFile> WithDependencies(SourceFile start, SourceFile[] all)
    {
        List<SourceFile> found = [start];
        for (int i = 0; i < found.Count; i++)
        {
            SourceFile[] more = [.. all.Except(found).Where(found[i].Uses)];
            found.AddRange(more);
        }

        return found;
    }

    /// <summary>
    /// Matches the attribute on one line or on several. It ends with the first line that ends in ")]".
    /// </summary>
    [GeneratedRegex(
        """^\[Protocol\(\s*"(?<name>[^"]+)".*?\)\]\r?\n""",
        RegexOptions.Multiline | RegexOptions.Singleline
    )]
    private static partial Regex ProtocolAttribute();
}
