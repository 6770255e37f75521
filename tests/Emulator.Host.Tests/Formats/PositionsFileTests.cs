using System.Text.Json.Nodes;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Formats.Scenarios;

namespace Emulator.Host.Tests.Formats;

/// <summary><c>topology.positions</c> beside a file of links.</summary>
public class PositionsFileTests : TopologyWorkspace
{
    private const string Chain = "1 2\n2 3\n";

    /// <summary>In another order than the links, so that only matching by id puts sensor 3 beyond the split.</summary>
    private const string Motes = "3 20 0\n1 0 0\n2 10 0\n";

    private const string Scenario = """
        topology: {file: links.txt, positions: motes.txt}
        protocol: {name: flooding}
        traffic: {broadcasts: 4}
        faults: [{at: 0s, split: {x: 15}}]
        """;

    [Fact]
    public void Positions_are_matched_by_id_and_the_rest_is_named()
    {
        LoadedScenario loaded = Load(Chain, Positions("id,x,y,energy\n3,20,0,1\n9,5,5,1\n1,0,0,1\n2,10,0,1\n"));

        Assert.Equal([new(0, 0), new(10, 0), new Position(20, 0)], loaded.Network.Deployment.Positions!);
        Assert.Equal("1>2 2>1 2>3 3>2", Links(loaded.Network));
        Assert.Collection(
            loaded.Warnings(),
            warning => Assert.EndsWith("are left out: 9.", warning),
            warning => Assert.EndsWith("Ignored: energies.", warning)
        );
    }

    [Fact]
    public void GeoJson_positions_can_replace_the_links()
    {
        LoadedScenario loaded = Load(
            "a c\nc b\n",
            $"topology.positions={Fixture("qgis.geojson")}",
            "radio.model=unit-disk",
            "topology.range=100"
        );

        Assert.Equal("a>b c>b b>a b>c", Links(loaded.Network));
    }

    [Theory]
    [InlineData(Chain, "1 0 0\n02 10 0\n3 20 0", "have no position here: 2.")]
    [InlineData("id,x,y\n1,0,0", Motes, "topology.positions goes beside a file of links")]
    [InlineData(Chain, "graph [ node [ id 1 ] ]", "does not give every sensor a position")]
    public void Files_that_do_not_fit_are_refused(string links, string positions, string message) =>
        AssertRefused(links, message, Positions(positions));

    [Fact]
    public async Task A_run_keeps_its_positions_on_workers_and_in_a_replay()
    {
        WriteScenario();

        JsonNode local = await Json("run s.yaml --out run");
        File.Delete(PathOf("motes.txt"));
        JsonNode onWorkers = await Json("run run/scenario.yaml --workers 2");

        Assert.Equal(0.5, (double)local["broadcasts"]!["delivery_ratio"]!);
        Assert.Equal((string?)local["digest"], (string?)onWorkers["digest"]);
        Assert.True((bool)(await Json("replay run"))["matches"]!);
    }

    [Theory]
    [InlineData("--threads 1")]
    [InlineData("--workers 1")]
    public async Task A_sweep_can_vary_the_positions(string placement)
    {
        WriteScenario();
        Write("near.txt", "1 0 0\n2 1 0\n3 2 0\n");
        Write("study.yaml", "scenario: s.yaml\nseeds: 1\nvary: {topology.positions: [motes.txt, near.txt]}\n");

        await Json($"sweep study.yaml --out sweep {placement}");

        int column = Array.IndexOf(Read("sweep/runs.csv").Split('\n')[0].Split(','), "broadcasts.delivery_ratio");
        Assert.Equal(["0.5", "1"], Rows("sweep/runs.csv").Select(row => row[column]));
    }

    private string Positions(string text) => $"topology.positions={PathOf(Write("motes.txt", text))}";

    private void WriteScenario()
    {
        Write("links.txt", Chain);
        Write("motes.txt", Motes);
        Write("s.yaml", Scenario);
    }
}
