using System.Globalization;
using System.IO.Compression;
using System.Text;
using Emulator.Coordinator.Topologies;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Radio.Medium;

namespace Emulator.Host.Tests.Formats;

/// <summary>Loads topology files in this process, each under the name "in".</summary>
public abstract class TopologyWorkspace : Workspace
{
    protected static string Fixtures { get; } =
        Path.Combine(Repository, "tests", "Emulator.Host.Tests", "Formats", "Fixtures");

    protected static string Fixture(string name) => Path.Combine(Fixtures, name);

    protected static byte[] Gzip(byte[] bytes)
    {
        using var zipped = new MemoryStream();
        using (var stream = new GZipStream(zipped, CompressionLevel.Optimal))
            stream.Write(bytes);
        return zipped.ToArray();
    }

    /// <summary>Every directed link, as <c>a>b</c> if it is certain and otherwise as <c>a>b:0.5</c>.</summary>
    private protected static string Links(Network network)
    {
        var links = new List<string>();
        for (int from = 0; from < network.Count; from++)
        {
            foreach (var (index, to) in network.Links.Listeners(from).ToArray().Index())
            {
                double prr = Math.Round((double)network.Links.Prr(from, index) / RegionLinks.PrrScale, 5);
                string suffix = prr == 1 ? "" : ":" + prr.ToString(CultureInfo.InvariantCulture);
                links.Add($"{network.Id(from)}>{network.Id(to)}{suffix}");
            }
        }

        return string.Join(' ', links);
    }

    /// <summary>The distance in metres between the first two sensors.</summary>
    private protected static double FirstDistance(LoadedScenario loaded) =>
        Math.Sqrt(loaded.Network.Deployment.Positions![0].SquaredDistanceTo(loaded.Network.Deployment.Positions[1]));

    private protected LoadedScenario Load(string text, params string[] sets) =>
        Load(Encoding.UTF8.GetBytes(text), sets);

    private protected LoadedScenario Load(byte[] bytes, params string[] sets)
    {
        File.WriteAllBytes(PathOf("in"), bytes);
        return new LoadedScenario(null, [Override.Of("topology.file", PathOf("in")), .. sets.Select(Override.Parse)]);
    }

    protected void AssertRefused(byte[] bytes, string message, params string[] sets) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(bytes, sets)).Message);

    protected void AssertRefused(string text, string message, params string[] sets) =>
        AssertRefused(Encoding.UTF8.GetBytes(text), message, sets);
}
