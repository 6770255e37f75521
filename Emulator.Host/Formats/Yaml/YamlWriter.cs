using System.Text.RegularExpressions;
using Emulator.Host.Formats.Scenarios;

namespace Emulator.Host.Formats.Yaml;

/// <summary>Writes nodes as YAML that reads back the same.</summary>
internal static partial class YamlWriter
{
    /// <summary>On one line, as <c>--set</c> takes it.</summary>
    public static string Flow(YamlNode node) =>
        node switch
        {
            YamlMap map =>
                $"{{{string.Join(", ", map.Entries.Select(entry => $"{Scalar(entry.Key)}: {Flow(entry.Value)}"))}}}",
            YamlList list => $"[{string.Join(", ", list.Items.Select(Flow))}]",
            _ => ((YamlScalar)node).Text is { } text ? Scalar(text) : "null",
        };

    /// <summary>A key to a line.</summary>
    public static string Block(YamlMap map, string indent = "") =>
        string.Concat(
            map.Entries.Select(entry =>
                $"{indent}{Scalar(entry.Key)}:"
                + entry.Value switch
                {
                    YamlMap { Entries.Count: > 0 } section => "\n" + Block(section, indent + "  "),
                    YamlList { Items: [YamlMap, ..] items } => "\n"
                        + string.Concat(items.Select(item => $"{indent}  - {Flow(item)}\n")),
                    var value => $" {Flow(value)}\n",
                }
            )
        );

    private static string Scalar(string text) =>
        Plain().IsMatch(text) && text != "null" ? text : ScenarioWriter.Quoted(text);

    [GeneratedRegex(@"\A-?[A-Za-z0-9_./][A-Za-z0-9_./+-]*\z")]
    private static partial Regex Plain();
}
