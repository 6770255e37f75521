using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Emulator.Coordinator.Settings;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;

namespace Emulator.Host.Templates;

/// <summary>
/// The files that <c>init protocol</c> writes: the project in <c>Sample/</c> under the user's name, with the source of
/// a built-in protocol in place of the sample's if one is asked for.
/// </summary>
internal sealed partial class ProtocolProject
{
    private const string SampleProtocol = "SelfPruning";

    private readonly string? _builtIn;

    /// <summary>The name in Pascal case, for the assembly and the namespace.</summary>
    private readonly string _identifier;

    /// <param name="folder">The name of the project's folder, without its path.</param>
    /// <param name="builtIn">The built-in protocol to start from, if any.</param>
    public ProtocolProject(string folder, string? builtIn)
    {
        if (builtIn is not null && !BuiltInSource.Names.Contains(builtIn))
            throw new InputException($"--from {builtIn}", $"must be {Spelling.OneOf(BuiltInSource.Names)}.");
        _builtIn = builtIn;
        Name = ProtocolNameFor(folder);
        _identifier = string.Concat(Name.Split('-').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
    }

    /// <summary>The protocol's name in scenarios.</summary>
    public string Name { get; }

    /// <summary>It has a prefix and a suffix, so that a folder named "system" or "sensor" hides nothing.</summary>
    private string Namespace => $"Protocols.{_identifier}Protocol";

    public IEnumerable<(string Path, byte[] Bytes)> Files()
    {
        foreach (var (path, text) in TextFiles())
            yield return (path, Encoding.UTF8.GetBytes(text));

        // The project builds against this very tool, so it needs no package feed.
        string api = typeof(Protocol).Assembly.Location;
        string[] libraries = [api, Path.ChangeExtension(api, ".xml")];
        foreach (string path in libraries.Where(File.Exists))
            yield return ($"lib/{Path.GetFileName(path)}", File.ReadAllBytes(path));
    }

    private static string ProtocolNameFor(string folder)
    {
        string kebabCase = JsonNamingPolicy.KebabCaseLower.ConvertName(folder);
        string name = string.Join('-', Word().Matches(kebabCase).Select(word => word.Value));
        if (name.Length == 0)
            return "my-protocol";
        return ProtocolCatalog.BuiltIn.ContainsKey(name) || char.IsAsciiDigit(name[0]) ? $"my-{name}" : name;
    }

    private IEnumerable<(string Path, string Text)> TextFiles()
    {
        // A protocol that carries no broadcasts needs scenarios and a test with readings.
        bool onlyCollects =
            _builtIn is not null
            && ProtocolCatalog.DescribeRecord(ProtocolCatalog.BuiltIn[_builtIn]).Serves == TrafficPattern.Collect;
        var templates = EmbeddedFolder.Read("sample/").AsEnumerable();
        if (onlyCollects)
            templates = EmbeddedFolder.Read("collecting/").UnionBy(templates, file => file.Key);
        foreach (var (template, text) in templates)
        {
            string path = FillIn(template.Replace(".template", "", StringComparison.Ordinal));
            if (_builtIn is null)
            {
                yield return (path, FillIn(text));
            }
            else if (!template.Contains(SampleProtocol, StringComparison.Ordinal))
            {
                string settings = BuiltInSource.SettingsType(_builtIn);
                string test = FillIn(text).Replace($"{SampleProtocol}Settings", settings, StringComparison.Ordinal);
                yield return (path, test);
            }
        }

        if (_builtIn is null)
            yield break;
        foreach (var file in BuiltInSource.Copy(_builtIn, Name, Namespace))
            yield return file;
    }

    private string FillIn(string template) =>
        Placeholder()
            .Replace(template, match => match.Value switch
                {
                    "sample" => Name,
                    "Sample" => _identifier,
                    _ => $"namespace {Namespace}",
                });

    [GeneratedRegex("[a-z0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex(@"namespace Sample\b|\b[Ss]ample\b")]
    private static partial Regex Placeholder();
}
