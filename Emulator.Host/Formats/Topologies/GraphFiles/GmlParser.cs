using System.Net;
using System.Text.RegularExpressions;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.GraphFiles;

/// <summary>A key of a GML file, with either a value or a list of further keys.</summary>
internal sealed record GmlEntry(string Key, string? Value, List<GmlEntry> Children, string Where)
{
    public IEnumerable<GmlEntry> All(string key) => Children.Where(child => child.Key == key);

    public GmlEntry? Child(string key) => Children.Find(child => child.Key == key);
}

/// <summary>
/// Parses the Graph Modelling Language: keys, each followed by a number, a string or a list in brackets.
/// </summary>
internal sealed partial class GmlParser(string path, string text)
{
    private const int MaxDepth = 64;

    private int _offset;
    private int _line = 1;

    private string Where => $"{path}:{_line}";

    /// <summary>The whole file, as one list.</summary>
    public GmlEntry Parse() => new("", null, ParseList(path, depth: 0), path);

    private List<GmlEntry> ParseList(string openedAt, int depth)
    {
        if (depth > MaxDepth)
            throw new InputException(Where, $"this is nested more than {MaxDepth} deep.");
        var entries = new List<GmlEntry>();
        while (NextToken() is { } key)
        {
            if (key == "]" && depth > 0)
                return entries;
            if (!char.IsLetter(key[0]) && key[0] != '_')
            {
                throw new InputException(
                    Where,
                    $"this is not valid GML: {InputException.Quote(key)} stands where a key should."
                );
            }

            string where = Where;
            entries.Add(
                NextToken() switch
                {
                    null or "]" => throw new InputException(
                        where,
                        $"this is not valid GML: {InputException.Quote(key)} has no value."
                    ),
                    "[" => new GmlEntry(key, null, ParseList(where, depth + 1), where),
                    ['"', .. var quoted, '"'] => new GmlEntry(key, WebUtility.HtmlDecode(quoted), [], where),
                    var number => new GmlEntry(key, number, [], where),
                }
            );
        }

        return depth == 0 ? entries : throw new InputException(openedAt, "a bracket opens here and is never closed.");
    }

    /// <summary>Null at the end of the file.</summary>
    private string? NextToken()
    {
        while (Token().Match(text, _offset) is { Success: true } token)
        {
            int end = token.Index + token.Length;
            _line += text.AsSpan(_offset..end).Count('\n');
            _offset = end;
            if (token.Value == "\"")
                throw new InputException(Where, "a quotation mark opens here and is never closed.");
            if (token.Value[0] != '#')
                return token.Value;
        }

        return null;
    }

    [GeneratedRegex("""#.*|"[^"]*"|["\[\]]|[^\s"\[\]]+""")]
    private static partial Regex Token();
}
