using System.Xml.Linq;

namespace Emulator.Host.Formats.Cooja;

/// <summary>The conventions of Cooja's XML.</summary>
internal static class CoojaXml
{
    /// <summary>The child of that name. Where there are several, Cooja keeps the last.</summary>
    public static XElement? Child(XElement? element, string name) => XmlInput.Children(element, name).LastOrDefault();

    /// <summary>Cooja names a Java class in an element's own text. This is that name without its package.</summary>
    public static string ClassName(XElement? element) =>
        string.Concat(element?.Nodes().OfType<XText>().Select(text => text.Value) ?? []).Trim().Split('.')[^1];
}
