using Emulator.Host.Formats.Yaml;

namespace Emulator.Host.Formats.Studies;

/// <summary>Names a varied value in a sweep's tables and charts.</summary>
/// <remarks>
/// Users' scripts select rows by these labels, so their spelling is fixed. They read as flow YAML, but do not come from
/// the YAML emitter, which escapes emoji and control characters differently.
/// </remarks>
internal static class ValueLabel
{
    /// <summary>The value as the tables show it, such as <c>{name: mebs, threshold: 0.5}</c>.</summary>
    public static string Of(YamlNode value) => value is YamlScalar { Text: { } text } ? text : Nested(value);

    /// <summary>The value in words, such as <c>mebs, threshold 0.5</c>.</summary>
    public static string Caption(YamlNode value)
    {
        if (value is not YamlMap { Entries.Count: > 0 } map)
            return Of(value);
        IEnumerable<string> parts = map.Entries.Select(entry =>
            entry.Key is "name" or "model" ? Of(entry.Value) : $"{entry.Key} {Of(entry.Value)}"
        );
        return string.Join(", ", parts);
    }

    private static string Nested(YamlNode node) =>
        node switch
        {
            YamlMap map => "{"
                + string.Join(", ", map.Entries.Select(entry => $"{Word(entry.Key)}: {Nested(entry.Value)}"))
                + "}",
            YamlList list => "[" + string.Join(", ", list.Items.Select(Nested)) + "]",
            YamlScalar { Text: { } text } => Word(text),
            _ => "null",
        };

    private static string Word(string text) =>
        YamlWriter.IsPlain(text) ? text : $"\"{string.Concat(text.Select(Escape))}\"";

    private static string Escape(char c) =>
        c switch
        {
            '"' or '\\' => $"\\{c}",
            _ when char.IsControl(c) || c is '\u2028' or '\u2029' or >= '\uFEFF' => $"\\u{(int)c:x4}",
            _ => c.ToString(),
        };
}
