using Emulator.Host.Formats.Scenarios;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Tests.Formats;

/// <summary>Mutates and truncates every file in Fixtures. A new reader needs only to put a file there.</summary>
public class MutatedFileTests : TopologyWorkspace
{
    /// <summary>Files that are read only through another, with the topology file that names each.</summary>
    private static readonly Dictionary<string, string> NamedBy = new() { ["moves.dat"] = "mobility-plugin.csc" };

    public static TheoryData<string> Files =>
        [.. Directory.GetFiles(Fixtures).Select(path => Path.GetFileName(path)).Order()];

    [Theory]
    [MemberData(nameof(Files))]
    public void A_damaged_file_gives_a_network_or_one_message(string name)
    {
        foreach (string path in Directory.GetFiles(Fixtures))
            File.Copy(path, PathOf(Path.GetFileName(path)));
        List<Override> keys = [Override.Of("topology.file", PathOf(NamedBy.GetValueOrDefault(name, name)))];
        if (name == "rssi.csv")
            keys.Add(Override.Parse("radio.model=sinr"));
        if (
            Record.Exception(() => new LoadedScenario(null, keys)) is InputException refusal
            && refusal.Message.Contains("--range")
        )
        {
            keys.Add(Override.Parse("topology.range=50"));
        }

        Mutations.AssertNeverCrash(File.ReadAllBytes(Fixture(name)), bytes =>
        {
            File.WriteAllBytes(PathOf(name), bytes);
            return new LoadedScenario(null, keys);
        });
    }
}
