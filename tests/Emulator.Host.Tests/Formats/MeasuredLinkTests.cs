using System.Text.Json.Nodes;

namespace Emulator.Host.Tests.Formats;

/// <summary>Elected backbones on links that lose frames, through the real command.</summary>
public class MeasuredLinkTests : Workspace
{
    private const string Csma = "--set radio.mac=csma --set energy.charge=all --set energy.initial=10000000";

    [DataTheory]
    [InlineData("links/intel-lab-connectivity.txt", 1.0)]
    [InlineData("links/grenoble-2018.k7.gz", 0.6)]
    public async Task Reliable_mebs_delivers_with_a_share_of_floodings_frames(string file, double share)
    {
        string[] topology = ["--topology", Path.Combine(DataTheoryAttribute.Folder!, file)];
        const string Run = $"run {Csma} --set traffic.broadcasts=1000";

        JsonNode mebs = await Json($"{Run} --set protocol.reliable=true", topology);
        JsonNode flooding = await Json($"{Run} --protocol flooding --set protocol.jitter=100ms", topology);

        Assert.InRange((double)mebs["broadcasts"]!["delivery_ratio"]!, 0.99, 1);
        Assert.InRange(Frames(mebs) / Frames(flooding), 0.1, share);

        static double Frames(JsonNode run) =>
            (double)run["frames"]!["data"]!["sent"]! + (double)run["frames"]!["control"]!["sent"]!;
    }

    [Fact]
    public async Task Tuning_reaches_the_workers_and_changes_the_run()
    {
        const string Run =
            $"run {Csma} --set topology.nodes=40 --set topology.degree=12 --set radio.model=log-normal "
            + "--set traffic.broadcasts=8 --set protocol.reliable=true";

        JsonNode usual = await Json(Run);
        JsonNode tuned = await Json($"{Run} --set protocol.tuning.probes=10 --out tuned");
        JsonNode spread = await Json("run tuned/scenario.yaml --workers 2");

        Assert.NotEqual((string?)usual["digest"], (string?)tuned["digest"]);
        Assert.Equal((string?)tuned["digest"], (string?)spread["digest"]);
        (await Wsnemu("run --set protocol.tuning.probes=0")).AssertRefused("protocol.tuning.probes must be at least 1");
        (await Wsnemu("run --set protocol.probes=12")).AssertRefused("is protocol.tuning.probes");
        (await Wsnemu("run --protocol flooding --set protocol.tuning.probes=12")).AssertRefused(
            "Only elected backbones"
        );
    }

    [Theory]
    [InlineData("a,b\nb,c\nc,d\n", "copy.csv")]
    [InlineData("sender,receiver,probability\na,b,1\nb,a,1\nb,c,1\nc,b,1\n", "copy.csv")]
    [InlineData("sender,receiver,probability\na,b,1\nb,a,1\nb,c,1\nc,b,1\n", "copy.graphml")]
    public async Task An_exported_list_of_links_keeps_its_kind_of_radio(string links, string copy)
    {
        Write("links.csv", links);
        await Json($"topology --topology links.csv --export {copy}");

        JsonNode original = await Json("run --topology links.csv --set traffic.broadcasts=3");
        JsonNode exported = await Json($"run --topology {copy} --set traffic.broadcasts=3");

        Assert.Equal((string?)original["digest"], (string?)exported["digest"]);
    }
}
