using Emulator.Host.Formats.Yaml;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Studies;

/// <summary>A section of a study file. A key with an empty value counts as not given.</summary>
internal sealed class StudySection(YamlMap map)
{
    public YamlMap Map => map;

    /// <summary>Checks that a node is a section, and that it has no unknown key.</summary>
    /// <param name="node">What the user wrote.</param>
    /// <param name="what">What messages call it.</param>
    /// <param name="knownKeys">The keys that it may have, or null for any.</param>
    public static StudySection Of(YamlNode node, string what, string[]? knownKeys = null)
    {
        if (node is not YamlMap map)
            throw new InputException(node.Origin.Where, $"{what} must be a section of keys.");
        if (knownKeys is not null && map.Entries.Keys.Except(knownKeys).FirstOrDefault() is { } unknown)
        {
            throw new InputException(
                map.Entries[unknown].Origin.Where,
                $"unknown key {InputException.Quote(unknown)} in {what}. "
                    + $"The nearest known key is {Spelling.Nearest(unknown, knownKeys)}."
            );
        }

        return new StudySection(map);
    }

    public YamlNode? Value(string key) =>
        map.Entries.GetValueOrDefault(key) is { } node and not YamlScalar { Text: null } ? node : null;

    public string? Text(string key) =>
        Value(key) switch
        {
            null => null,
            YamlScalar scalar => scalar.Text,
            _ => throw Error(key, $"{key} must be a single value."),
        };

    /// <summary>An error at the key's line, or at the section's if the key is not given.</summary>
    public InputException Error(string key, string problem) => new(map.Closest(key).Origin.Where, problem);
}
