using Akka.Actor;
using Akka.Configuration;
using Emulator.Coordinator.Runs;
using Emulator.Host.Files;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Yaml;
using Emulator.Nodes.Actors;

namespace Emulator.Host.Tests;

/// <summary>
/// Every protocol on a perfect radio, and those that elect nothing under every model, still give the digests of 0.1.0.
/// </summary>
public class ReleasedDigestTests
{
    private static readonly string Folder = Path.Combine(Workspace.FindRepository(), "tests", "expected", "digests");

    [Fact]
    public async Task The_pinned_digests_hold()
    {
        Config config = ConfigurationFactory.ParseString("akka { loglevel = WARNING, log-dead-letters = off }");
        using var system = ActorSystem.Create("digests", config.WithFallback(RuntimeConfig.Load()));
        string[] pinned = [.. File.ReadLines(Path.Combine(Folder, "0.1.0.txt")).Where(line => !line.StartsWith('#'))];
        List<string> actual = [];

        foreach (string scenario in pinned.Select(line => line.Split(' ', 2)[1]))
        {
            var loaded = new LoadedScenario(
                YamlReader.Read(scenario, new Origin("0.1.0.txt", Folder)),
                [],
                InputFile.Read
            );
            using var emulation = new Emulation(system);
            var host = new RunHost(LocalPlacement.Props(threads: 1));
            actual.Add($"{(await emulation.RunAsync(loaded.Setup.WithoutTwin(), host, default)).Digest} {scenario}");
        }

        Assert.Equal(258, pinned.Length);
        Assert.Empty(pinned.Except(actual));
    }
}
