using System.Text.RegularExpressions;

namespace Emulator.Host.Templates;

/// <summary>
/// A C# file of a built-in protocol, read just far enough to tell which other files it needs. This relies on the
/// project's style: file-scoped namespaces, and types whose declarations begin a line with their accessibility.
/// </summary>
internal sealed partial class SourceFile(string path, string text)
{
    private readonly string _namespace = Namespace().Match(text).Groups[1].Value;
    private readonly HashSet<string> _usings = FindAll(Using(), text);
    private readonly HashSet<string> _declaredTypes = FindAll(TypeDeclaration(), text);
    private readonly HashSet<string> _words = FindAll(Word(), text);

    public string Path => path;

    public string Text => text;

    /// <summary>Whether this file can see the other's namespace, and names one of its types.</summary>
    public bool Uses(SourceFile other)
    {
        bool isWithinItsNamespace = $"{_namespace}.".StartsWith($"{other._namespace}.", StringComparison.Ordinal);
        return (isWithinItsNamespace || _usings.Contains(other._namespace)) && _words.Overlaps(other._declaredTypes);
    }

    private static HashSet<string> FindAll(Regex pattern, string text) =>
        [.. pattern.Matches(text).Select(match => match.Groups[1].Value)];

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^using ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Using();

    /// <summary>The name is the first capitalised word after the keywords.</summary>
    [GeneratedRegex(@"^internal(?: [a-z]+)+ ([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex TypeDeclaration();

    [GeneratedRegex(@"(\w+)")]
    private static partial Regex Word();
}
