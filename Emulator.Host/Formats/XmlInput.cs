using System.Xml;
using System.Xml.Linq;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats;

/// <summary>An XML file, streamed one element at a time. Its DTD is skipped, so no entity is ever resolved.</summary>
internal sealed class XmlInput
{
    private const int MaxDepth = 64;

    private readonly string _path;
    private readonly string _text;

    /// <summary>Checks the whole file first, so that reading pieces of it cannot fail.</summary>
    public XmlInput(string path, string text)
    {
        _path = path;
        _text = text;
        using XmlReader reader = Open();
        try
        {
            while (reader.Read())
            {
                if (reader.Depth > MaxDepth)
                    throw new InputException(Where(reader), $"this is nested more than {MaxDepth} deep.");
                if (reader is { Depth: 0, NodeType: XmlNodeType.Element })
                    Root = reader.LocalName;
            }
        }
        catch (XmlException exception)
        {
            string where = exception.LineNumber > 0 ? $"{path}:{exception.LineNumber}" : path;
            throw new InputException(where, $"this is not valid XML. {exception.Message}");
        }
    }

    /// <summary>The name of the root element.</summary>
    public string Root { get; } = "";

    /// <summary>A bracket alone is not enough, because a table's first id may begin with one.</summary>
    public static bool Matches(string text)
    {
        ReadOnlySpan<char> start = text.AsSpan().TrimStart();
        bool endsWithTag = start.TrimEnd() is [.., '>'] && start.Contains("</", StringComparison.Ordinal);
        return start is ['<', '?' or '!', ..]
            || start.StartsWith("<graphml")
            || start.StartsWith("<simconf")
            || (start is ['<', ..] && endsWithTag);
    }

    /// <summary>The children of that name, in any namespace.</summary>
    public static IEnumerable<XElement> Children(XElement? element, string name) =>
        element?.Elements().Where(child => child.Name.LocalName == name) ?? [];

    /// <summary>The elements at any of these paths, such as <c>graphml/graph/node</c>, in the file's order.</summary>
    public IEnumerable<(XElement Element, string Where)> Select(params string[] paths)
    {
        using XmlReader reader = Open();
        string[] pathAtDepth = new string[MaxDepth + 1];
        while (reader.Read())
        {
            if (reader.NodeType != XmlNodeType.Element)
                continue;
            string path = reader.Depth == 0 ? reader.LocalName : $"{pathAtDepth[reader.Depth - 1]}/{reader.LocalName}";
            pathAtDepth[reader.Depth] = path;
            if (!paths.Contains(path))
                continue;
            string where = Where(reader);
            XElement element;
            using (XmlReader subtree = reader.ReadSubtree())
                element = XElement.Load(subtree);
            yield return (element, where);
        }
    }

    /// <summary>An attribute of each element at that depth and of that name, without loading its content.</summary>
    public List<string?> Attributes(int depth, string element, string attribute)
    {
        using XmlReader reader = Open();
        var values = new List<string?>();
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element && reader.Depth == depth && reader.LocalName == element)
                values.Add(reader.GetAttribute(attribute));
        }

        return values;
    }

    private XmlReader Open() =>
        XmlReader.Create(
            new StringReader(_text),
            new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null }
        );

    private string Where(XmlReader reader) => $"{_path}:{((IXmlLineInfo)reader).LineNumber}";
}
