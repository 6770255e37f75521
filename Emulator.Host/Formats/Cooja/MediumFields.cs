using System.Xml.Linq;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Cooja;

/// <summary>The fields of a radio medium. It remembers which were read, so that the rest can be named.</summary>
/// <param name="medium">The <c>radiomedium</c> element, if the file has one.</param>
/// <param name="where">Its file and line.</param>
internal sealed class MediumFields(XElement? medium, string where)
{
    private readonly HashSet<string> _read = [];

    public string ClassName { get; } = CoojaXml.ClassName(medium);

    public string Where => where;

    public IEnumerable<string> Unread => Fields.Select(Name).Distinct().Where(name => !_read.Contains(name));

    private IEnumerable<XElement> Fields => medium?.Elements() ?? [];

    /// <summary>The last field with any of these names, which is the one that Cooja keeps.</summary>
    public XElement? Element(params string[] names)
    {
        _read.UnionWith(names);
        return Fields.LastOrDefault(field => names.Contains(Name(field)));
    }

    public double? Number(double min, double max, params string[] names)
    {
        if (Element(names) is not { } field)
            return null;
        double value = GraphBuilder.Number(Text(field), Name(field), where);
        return value >= min && value <= max
            ? value
            : throw new InputException(
                where,
                $"{Name(field)} is {value}, and must be from {min:#,0.######} to {max:#,0.######}."
            );
    }

    /// <summary>A success ratio, which is 1 unless the file says otherwise.</summary>
    public double Ratio(params string[] names) => Number(0, 1, names) ?? 1;

    /// <summary>A power or a gain.</summary>
    public double? Decibels(string name) => Number(-1000, 1000, name);

    public bool IsTrue(string name) =>
        Element(name) is { } field && Text(field).Trim().Equals("true", StringComparison.OrdinalIgnoreCase);

    private static string Name(XElement field) => field.Name.LocalName;

    /// <summary>MRM writes its values as attributes.</summary>
    private static string Text(XElement field) => (string?)field.Attribute("value") ?? field.Value;
}
