using System.Globalization;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Emulator.Host.Formats.Yaml;

/// <summary>Writes nodes through YamlDotNet's emitter, as YAML that reads back the same.</summary>
internal static partial class YamlWriter
{
    private static readonly EmitterSettings Settings = EmitterSettings
        .Default.WithNewLine("\n")
        .WithIndentedSequences();

    /// <summary>Writes a section on one line, as <c>--set</c> takes it.</summary>
    public static string Flow(YamlNode node) => Write(node, isBlock: false).TrimEnd('\n');

    /// <summary>
    /// Writes a key to a line. A list takes one line, or one for each item if its items are sections.
    /// </summary>
    public static string Block(YamlMap map) => Write(map, isBlock: true);

    /// <summary>Whether the text is safe to write without quotes in any position.</summary>
    public static bool IsPlain(string text) => text != "null" && PlainText().IsMatch(text);

    private static string Write(YamlNode node, bool isBlock)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        var emitter = new Emitter(text, Settings);
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, node, isBlock);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    private static void Emit(Emitter emitter, YamlNode node, bool isBlock)
    {
        switch (node)
        {
            case YamlMap map:
                MappingStyle mapStyle = isBlock ? MappingStyle.Block : MappingStyle.Flow;
                emitter.Emit(new MappingStart(AnchorName.Empty, TagName.Empty, isImplicit: true, mapStyle));
                foreach (var (key, value) in map.Entries)
                {
                    emitter.Emit(ToScalar(key, forceQuotes: false));
                    Emit(emitter, value, isBlock);
                }

                emitter.Emit(new MappingEnd());
                break;
            case YamlList list:
                SequenceStyle listStyle =
                    isBlock && list.Items is [YamlMap, ..] ? SequenceStyle.Block : SequenceStyle.Flow;
                emitter.Emit(new SequenceStart(AnchorName.Empty, TagName.Empty, isImplicit: true, listStyle));
                foreach (YamlNode item in list.Items)
                    Emit(emitter, item, isBlock: false);
                emitter.Emit(new SequenceEnd());
                break;
            case YamlScalar { Text: { } text } scalar:
                emitter.Emit(ToScalar(text, scalar.ForceQuotes));
                break;
            default:
                emitter.Emit(new Scalar("null"));
                break;
        }
    }

    private static Scalar ToScalar(string text, bool forceQuotes)
    {
        ScalarStyle style = forceQuotes || !IsPlain(text) ? ScalarStyle.DoubleQuoted : ScalarStyle.Plain;
        return new Scalar(AnchorName.Empty, TagName.Empty, text, style, isPlainImplicit: true, isQuotedImplicit: true);
    }

    [GeneratedRegex(@"\A-?[A-Za-z0-9_./][A-Za-z0-9_./+-]*\z")]
    private static partial Regex PlainText();
}
