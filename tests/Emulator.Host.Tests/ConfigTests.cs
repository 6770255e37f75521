using System.Text.Json.Nodes;
using Akka.Configuration;
using Emulator.Host.Files;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.Sweeps.Grids;
using Json.Schema;

namespace Emulator.Host.Tests;

public class ConfigTests
{
    private static readonly string Folder = Path.Combine(Workspace.FindRepository(), "config");

    public static TheoryData<string> Files =>
        [
            .. Directory
                .GetFiles(Folder, "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Folder, path).Replace('\\', '/'))
                .Where(name => !name.Split('/').Any(part => part is "node_modules" or ['.', ..]))
                .Order(StringComparer.Ordinal),
        ];

    [Theory]
    [MemberData(nameof(Files))]
    public void Every_file_in_config_is_valid(string name)
    {
        string path = Path.Combine(Folder, name);
        switch (name.Split('/')[0], Path.GetExtension(name))
        {
            case ("studies", ".yaml") when StudyReader.IsStudy(YamlReader.Read(InputFile.Read(path))):
                Assert.Empty(new Grid(StudySource.Open(path).Studies.Single(), []).Warnings);
                break;
            case ("scenarios" or "studies", ".yaml"):
                Assert.Empty(new LoadedScenario(path, []).Warnings());
                break;
            case ("scenarios", ".csv"):
                Assert.Equal(
                    File.ReadAllBytes(path),
                    new LoadedScenario(Path.ChangeExtension(path, ".yaml"), []).TopologyInput!.Bytes
                );
                break;
            case ("schemas", ".json"):
                Assert.True(MetaSchemas.Draft7.Evaluate(JsonNode.Parse(File.ReadAllText(path))).IsValid);
                break;
            case ("akka", ".conf"):
                Assert.False(ConfigurationFactory.ParseString(File.ReadAllText(path)).IsEmpty);
                break;
            case ("page", ".json"):
                Assert.NotEmpty(JsonNode.Parse(File.ReadAllText(path))!.AsObject());
                break;
            case ("BannedSymbols.txt", _):
                // The analyzer passes over a misspelt name without a word.
                Assert.All(File.ReadLines(path).Select(line => line.Split(';')[0]), symbol =>
                    Assert.True(Exists(symbol), symbol)
                );
                break;
            default:
                Assert.Fail("Nothing validates this kind of file.");
                break;
        }
    }

    private static bool Exists(string symbol) =>
        symbol.StartsWith("T:", StringComparison.Ordinal)
            ? FindType(symbol[2..]) is not null
            : symbol.Split('(')[0] is var member
                && FindType(member[2..member.LastIndexOf('.')])?.GetMember(member.Split('.')[^1]) is [_, ..];

    private static Type? FindType(string name) => Type.GetType(name) ?? Type.GetType($"{name}, netstandard");
}
