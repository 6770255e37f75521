namespace Emulator.Host.Formats.Yaml;

/// <summary>Where a value was given.</summary>
/// <param name="Where">A file and line, or a command-line option, as a message names it.</param>
/// <param name="Folder">The folder of that file, or null on the command line.</param>
internal sealed record Origin(string Where, string? Folder = null)
{
    public bool IsFile => Folder is not null;

    /// <summary>Whether the value overrides a scenario's. A later override never drops such a value silently.</summary>
    public bool IsOverride { get; init; } = Folder is null;
}

/// <summary>YAML that remembers where each part came from, so that a file and the command line can be mixed.</summary>
internal abstract record YamlNode(Origin Origin)
{
    /// <summary>
    /// Finds the value under a dotted key, or else its nearest ancestor. A list's items count from 1.
    /// </summary>
    public YamlNode Closest(string dottedKey)
    {
        string[] parts = dottedKey.Split('.', 2);
        YamlNode? child = this switch
        {
            YamlMap map => map.Entries.GetValueOrDefault(parts[0]),
            YamlList list when int.TryParse(parts[0], out int number) => list.Items.ElementAtOrDefault(number - 1),
            _ => null,
        };
        return child is null ? this
            : parts.Length == 1 ? child
            : child.Closest(parts[1]);
    }
}

/// <param name="Origin">Where it was given.</param>
/// <param name="Text">Null for an empty value, <c>null</c> or <c>~</c>.</param>
internal sealed record YamlScalar(Origin Origin, string? Text) : YamlNode(Origin)
{
    /// <summary>Whether to write it in quotes, so that other programs read an id such as <c>007</c> as text.</summary>
    public bool ForceQuotes { get; init; }
}

internal sealed record YamlList(Origin Origin, IReadOnlyList<YamlNode> Items) : YamlNode(Origin);

/// <param name="Origin">Where it was given.</param>
/// <param name="Entries">Each value has the origin of its key.</param>
internal sealed record YamlMap(Origin Origin, OrderedDictionary<string, YamlNode> Entries) : YamlNode(Origin);
