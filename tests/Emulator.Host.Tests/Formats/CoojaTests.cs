using System.Text.Json.Nodes;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Formats.Scenarios;

namespace Emulator.Host.Tests.Formats;

public class CoojaTests : TopologyWorkspace
{
    private const string Flood = "run --protocol flooding --set energy.initial=100000";
    private const string Mobility =
        "<plugin>a.Mobility<plugin_config><positions>[CONFIG_DIR]/moves.dat</positions>" + "</plugin_config></plugin>";

    [Theory]
    [InlineData("UDGM", "", "1>2 2>1 2>3 3>2")]
    [InlineData("UDGM", "success_ratio_rx=0.5", "1>2:0.98 2>1:0.98 2>3:0.5 3>2:0.5")]
    [InlineData("UDGMConstantLoss", "success_ratio_rx=0.5", "1>2:0.5 2>1:0.5 2>3:0.5 3>2:0.5")]
    [InlineData("UDGM", "success_ratio=0.25", "1>2:0.25 2>1:0.25 2>3:0.25 3>2:0.25")]
    [InlineData("UDGM", "interference_range=50", "1>2 2>1")]
    [InlineData("UDGM", "transmitting_range=60 transmitting_range=20", "1>2 2>1")]
    [InlineData("LogisticLoss", "transmitting_range=20 awgn_sigma=0", "1>2:0.73709 2>1:0.73709")]
    [InlineData("SilentRadioMedium", "", "")]
    public void A_medium_links_motes_as_Cooja_does(string medium, string fields, string links) =>
        Assert.Equal(links, Links(Load(Simulation(medium, fields, [0, 10, 60])).Network));

    /// <summary>The logistic values are from a separate numerical integration over the noise.</summary>
    [Theory]
    [InlineData(
        "logistic-loss.csc",
        "seed=1",
        "1>2:0.89786 1>3:0.10029 2>1:0.89786 2>3:0.55498 3>1:0.10029 3>2:0.55498"
    )]
    [InlineData("directed-graph.csc", "seed=1", "1>2:0.6 2>1 2>3:0.3")]
    [InlineData("directed-graph.csc", "topology.channel=11", "1>2:0.8 2>1")]
    [InlineData("directed-graph.csc", "topology.channel=26", "1>2:0.4 2>1 2>3:0.6")]
    public void A_file_gives_its_links(string file, string set, string links) =>
        Assert.Equal(links, Links(Load(File.ReadAllText(Fixture(file)), set).Network));

    [Theory]
    [InlineData("directed-graph.csc", 12, "2>1")]
    [InlineData("one-channel.k7", 11, "0>1:0.8")]
    [InlineData("one-channel.k7", 12, "")]
    public void A_chosen_channel_gives_only_its_own_links(string file, int channel, string links) =>
        Assert.Equal(links, Links(Load(File.ReadAllText(Fixture(file)), $"topology.channel={channel}").Network));

    [Fact]
    public void A_channel_that_the_file_does_not_have_is_refused()
    {
        string edges = File.ReadAllText(Fixture("directed-graph.csc")).Replace(">-1<", ">11<");

        AssertRefused(edges, "the edges name only 11 and 26", "topology.channel=5");
        AssertRefused(File.ReadAllText(Fixture("one-channel.k7")), "only 11, 12, 13 and 14", "topology.channel=5");
    }

    [Fact]
    public void MRM_without_obstacles_follows_Friis() =>
        Assert.Equal(
            "1>2:0.80406 2>1:0.80406",
            Links(Load(Simulation("MRM", "", [0, 400]), "radio.model=links").Network)
        );

    [Theory]
    [InlineData("UDGM", "success_ratio_tx=1.5", "seed=1", "in:1: success_ratio_tx is 1.5, and must be from 0 to 1")]
    [InlineData("UDGM", "interference_range=far", "seed=1", "in:1: interference_range is \"far\"")]
    [InlineData("LogisticLoss", "", "seed=1", "in:1: this LogisticLoss has no transmitting_range")]
    [InlineData("UDGM", "", "topology.channel=26", "this file's links have no channels")]
    public void A_medium_that_cannot_be_read_is_refused(string medium, string fields, string set, string message) =>
        AssertRefused(Simulation(medium, fields, [0, 10]), message, set);

    [Theory]
    [InlineData("log-normal")]
    [InlineData("sinr")]
    public void Another_radio_model_replaces_the_medium_with_a_warning(string model)
    {
        LoadedScenario loaded = Load(Simulation("UDGM", "success_ratio_tx=0.5", [0, 10]), $"radio.model={model}");

        Assert.Equal(("1>2 2>1", 50), (Links(loaded.Network), loaded.Scenario.Topology.Range));
        Assert.Contains($"radio.model is {model}, so the loss", Assert.Single(loaded.Warnings()));
    }

    [Fact]
    public void What_is_not_used_is_named()
    {
        const string Script =
            "<plugin>a.ScriptRunner<plugin_config><script>p.setCoordinates(1,2,0)</script>"
            + "</plugin_config></plugin>";

        LoadedScenario loaded = Load(Simulation("UDGM", "BaseRSSIConfig=-60", [0, 10], Script));

        Assert.EndsWith("ignored: BaseRSSIConfig and the simulation script", loaded.Table!.Description);
        Assert.Contains("calls setCoordinates", Assert.Single(loaded.Warnings()));
    }

    [Theory]
    [InlineData("constant-loss.csc")]
    [InlineData("tx-ratio.csc")]
    public async Task A_ratio_of_a_half_halves_delivery(string file)
    {
        JsonNode result = await Json($"{Flood} --set traffic.broadcasts=2000 --topology", Fixture(file));

        // All of a frame's receivers share its fate, so a broadcast reaches everyone or no one.
        double delivery = (double)result["broadcasts"]!["delivery_ratio"]!;
        Assert.InRange(delivery, 0.46, 0.54);
        Assert.Equal(delivery * 2000, (int)result["broadcasts"]!["complete"]!, tolerance: 0.01);
    }

    /// <summary>
    /// The source is at 0. The motes at -40 and 40 forward at the same moment, and the one at 80 is 120 m from the
    /// first of them.
    /// </summary>
    [Theory]
    [InlineData(110, "aloha", 5)]
    [InlineData(130, "aloha", 0)]
    [InlineData(130, "ideal", 5)]
    public async Task A_frame_collides_within_the_interference_range(int range, string mac, int complete)
    {
        Write("in.csc", Simulation("UDGM", $"interference_range={range}", [0, -40, 40, 80]));

        JsonNode result = await Json($"{Flood} --set traffic.broadcasts=5 --set radio.mac={mac} --topology in.csc");

        Assert.Equal(complete, (int)result["broadcasts"]!["complete"]!);
        Assert.Equal((3, 0), ((int)result["topology"]!["links"]!, (int)result["frames"]!["data"]!["lost"]!));
    }

    [Fact]
    public async Task Interference_and_the_transmit_ratio_do_not_depend_on_the_split()
    {
        Write("in.csc", Simulation("UDGM", "success_ratio_tx=0.8", [.. Enumerable.Range(0, 30).Select(i => 20 * i)]));
        const string Run = $"{Flood} --set traffic.broadcasts=20 --set radio.mac=csma --topology in.csc";

        JsonNode one = await Json($"{Run} --threads 1");
        JsonNode two = await Json($"{Run} --workers 2");

        Assert.Equal((string?)one["digest"], (string?)two["digest"]);
    }

    [Fact]
    public async Task The_Mobility_plugin_moves_motes_and_the_run_replays_without_its_file()
    {
        File.Copy(Fixture("mobility-plugin.csc"), PathOf("in.csc"));
        File.Copy(Fixture("moves.dat"), PathOf("moves.dat"));

        JsonNode result = await Json($"{Flood} --set traffic.broadcasts=10 --topology in.csc --out run");
        File.Delete(PathOf("moves.dat"));

        Assert.Equal(2, (int)result["broadcasts"]!["complete"]!);
        Assert.True((bool)(await Json("replay run"))["matches"]!);
    }

    [Fact]
    public async Task The_plugins_file_starts_again_after_its_last_line()
    {
        Write("in.csc", Simulation("UDGM", "", [0, 10], Mobility));
        Write("moves.dat", "1 0.0 10 0\n1 25.0 500 0\n1 45.0 500 0\n");

        JsonNode result = await Json($"{Flood} --set traffic.broadcasts=9 --topology in.csc");

        // The mote is near from 0, 45 and 90 s, for 25 s each time: for the broadcasts at 10, 20, 50, 60 and 90 s.
        Assert.Equal(5, (int)result["broadcasts"]!["complete"]!);
    }

    [Fact]
    public void The_plugin_counts_motes_from_0_and_skips_those_that_are_not_there()
    {
        Write("moves.dat", "1 0 7 8\n2 0 1 1\n");

        LoadedScenario loaded = Load(Simulation("UDGM", "", [0, 10], Mobility));

        Assert.Equal([new Position(0, 0), new Position(7, 8)], loaded.Network.Deployment.Positions!);
        Assert.Contains("moves.dat:2: this mote is skipped", Assert.Single(loaded.Warnings()));
    }

    [Fact]
    public void Without_the_plugins_file_the_motes_stay_still_with_a_warning()
    {
        LoadedScenario loaded = Load(Simulation("UDGM", "", [0, 10], Mobility), "mobility.step=100ms");

        Assert.Null(loaded.Scenario.Mobility);
        Assert.Contains("moves.dat: no such file. The motes stay still.", Assert.Single(loaded.Warnings()));
    }

    /// <summary>A simulation with motes along the x axis, and fields such as <c>a=1 b=2</c>.</summary>
    private static string Simulation(string medium, string fields, int[] xs, string plugin = "")
    {
        IEnumerable<string> elements = fields
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(field => field.Split('='))
            .Select(field => $"<{field[0]}>{field[1]}</{field[0]}>");
        IEnumerable<string> motes = xs.Select(x =>
            $"<mote><interface_config>a.Position<x>{x}</x><y>0</y></interface_config></mote>"
        );
        return $"<simconf><simulation><radiomedium>a.{medium}{string.Concat(elements)}</radiomedium>"
            + $"{string.Concat(motes)}</simulation>{plugin}</simconf>";
    }
}
