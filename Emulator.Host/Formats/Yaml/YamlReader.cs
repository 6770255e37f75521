using Emulator.Host.Files;
using Emulator.Host.UserMessages;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Emulator.Host.Formats.Yaml;

/// <summary>
/// Reads YAML, which includes JSON, into nodes. An alias counts towards the size limit as its expansion would, which
/// stops "billion laughs" files.
/// </summary>
internal sealed class YamlReader
{
    private const int MaxDepth = 32;
    private const long MaxNodes = 10_000_000;

    private readonly string _text;
    private readonly Parser _parser;
    private readonly Func<long, Origin> _originOfLine;
    private readonly Dictionary<AnchorName, (YamlNode Node, long Size)> _anchors = [];
    private long _nodes;

    private YamlReader(string text, Func<long, Origin> originOfLine)
    {
        _text = text;
        _parser = new Parser(new StringReader(text));
        _originOfLine = originOfLine;
    }

    public static YamlNode Read(InputFile file)
    {
        string text = file.Text();
        if (string.IsNullOrWhiteSpace(text))
            throw new InputException(file.Path, "the file is empty.");
        string folder = Path.GetDirectoryName(file.Path) ?? "";
        return new YamlReader(text, line => new Origin($"{file.Path}:{line}", folder)).ReadDocument();
    }

    public static YamlNode Read(string text, Origin origin) => new YamlReader(text, _ => origin).ReadDocument();

    private Origin Here => _originOfLine(_parser.Current?.Start.Line ?? 1);

    private YamlNode ReadDocument()
    {
        try
        {
            _parser.Consume<StreamStart>();
            if (!_parser.TryConsume<DocumentStart>(out _))
                return new YamlScalar(Here, null);
            YamlNode root = ReadNode(depth: 0);
            _parser.Consume<DocumentEnd>();
            return _parser.Accept<StreamEnd>(out _)
                ? root
                : throw new InputException(Here.Where, "a second YAML document begins here. A file holds one.");
        }
        catch (YamlException exception)
        {
            throw SyntaxError(exception);
        }
        catch (Exception exception) when (exception is InvalidOperationException or ArgumentException)
        {
            // The parser throws these for some unclosed brackets and bad escapes.
            throw new InputException(Here.Where, "this is not valid YAML. Look for an unclosed bracket or quote.");
        }
    }

    /// <summary>Reports a parser's error at the line of its likely cause.</summary>
    private InputException SyntaxError(YamlException exception)
    {
        string[] lines = _text.Split('\n');
        int noBreakSpace = Array.FindIndex(lines, line =>
            line.Contains(":\u00A0", StringComparison.Ordinal) || line.StartsWith('\u00A0')
        );
        if (noBreakSpace >= 0)
        {
            return new InputException(
                _originOfLine(noBreakSpace + 1).Where,
                "this line has a no-break space, which YAML does not take for a space. Type it again."
            );
        }

        long lineNumber = exception.Start.Line;
        if (exception.Message.Contains(" tab ", StringComparison.Ordinal))
        {
            // For a tab, the parser points at the value before it.
            int tab = Array.FindIndex(lines, (int)lineNumber - 1, line => line.TrimStart(' ').StartsWith('\t'));
            lineNumber = tab >= 0 ? tab + 1 : lineNumber;
        }

        return new InputException(_originOfLine(lineNumber).Where, $"this is not valid YAML. {exception.Message}");
    }

    private YamlNode ReadNode(int depth)
    {
        _parser.Accept<ParsingEvent>(out _);
        Origin origin = Here;
        if (depth > MaxDepth)
            throw new InputException(origin.Where, $"this is nested more than {MaxDepth} deep.");
        if (_nodes > MaxNodes)
        {
            throw new InputException(
                origin.Where,
                $"with its aliases written out, this holds more than {MaxNodes:N0} values."
            );
        }

        if (_parser.TryConsume<AnchorAlias>(out var alias))
        {
            if (!_anchors.TryGetValue(alias.Value, out var anchor))
                throw new InputException(origin.Where, $"no anchor &{alias.Value} comes before this alias.");
            _nodes += anchor.Size;
            return anchor.Node;
        }

        long before = _nodes++;
        NodeEvent start = _parser.Consume<NodeEvent>();
        YamlNode node = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } => new YamlScalar(origin, null),
            Scalar scalar => new YamlScalar(origin, scalar.Value),
            SequenceStart => ReadList(origin, depth),
            _ => ReadMap(origin, depth),
        };
        if (!start.Anchor.IsEmpty)
            _anchors[start.Anchor] = (node, _nodes - before);
        return node;
    }

    private YamlList ReadList(Origin origin, int depth)
    {
        var items = new List<YamlNode>();
        while (!_parser.TryConsume<SequenceEnd>(out _))
            items.Add(ReadNode(depth + 1));
        return new YamlList(origin, items);
    }

    private YamlMap ReadMap(Origin origin, int depth)
    {
        var map = new YamlMap(origin, []);
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            YamlNode key = ReadNode(depth + 1);
            if (key is not YamlScalar { Text: { } name })
                throw new InputException(key.Origin.Where, "a key must be a word.");
            if (!map.Entries.TryAdd(name, ReadNode(depth + 1) with { Origin = key.Origin }))
            {
                throw new InputException(
                    key.Origin.Where,
                    $"the key {InputException.Quote(name)} is given twice, first at {map.Entries[name].Origin.Where}."
                );
            }
        }

        return map;
    }
}
