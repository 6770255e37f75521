using System.Text.Json.Nodes;
using Emulator.Coordinator.Mobility;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Tests.Formats;

public class LinkAndMovementFileTests : Workspace
{
    private const string Movement = """
        # made by hand
        set god_ [God instance]
        $node_(0) set X_ 0.0
        $node_(0) set Y_ 0.0
        $node_(1) set X_ 3.0
        $node_(1) set Y_ 4.0
        $node_(1) set Z_ 0.0
        $ns_ at 9.0 "$node_(1) setdest 3.0 4.0 1.0"
        $ns_ at 2.5 "\$node_(1) setdest 30.0 40.0 2.0"
        $ns_ at 3.0 "$god_ set-dist 0 1 2"
        """;

    [Theory]
    [InlineData("a b 0.5\nb a 1\nb b 0\nb c 0.05\n")]
    [InlineData("Measured on the roof\r\nSrc;Dst;PDR\r\na;b;0,5\r\nb;a;1\r\n\r\nb;c;0,05\r\n")]
    [InlineData("# sender receiver probability\n\"a\",\"b\",0.5\nb,a,1\nb,c,0.05")]
    [InlineData("src,dst,pdr,rssi\na,b,0.5,-70\nb,a,1,\nsrc,dst,pdr,rssi\nb,c,0.05,-91\n")]
    [InlineData(
        "Links from roof to cellar\ntx\tPRR\tTo Node\tfrom_id\trx\n20\t0.5\tb\ta\t10\n20\t1\ta\tb\t20\n"
            + "20\t0.05\tc\tb\t1\n"
    )]
    [InlineData("# dst src pdr\nb a 0.5\na b 1\nc b 0.05\n")]
    [InlineData("# source to target\na b 50%\nb a 100%\nb c 5%\n")]
    [InlineData("Source;Destination;PDR (%)\na;b;50\nb;a;100\nb;c;5,0\n")]
    [InlineData("channel,src,dst,pdr\n11,a,b,0.25\n11,b,a,1\n11,b,c,0.05\n12,a,b,0.75\n")]
    public void A_list_of_links_is_known_by_its_content(string text)
    {
        LoadedScenario loaded = Load("topology: {file: in}", text);

        Assert.Equal(["a", "b", "c"], loaded.Network.Deployment.Ids);
        Assert.Equal([(0, 1, 0.5), (1, 0, 1), (1, 2, 0.05)], loaded.Network.Deployment.MeasuredLinks!);
        Assert.Equal(
            (RadioModel.Links, 1, 2),
            (loaded.Scenario.Radio.Model, loaded.Network.Links.Pairs, loaded.Network.Reachable)
        );
    }

    [Theory]
    [InlineData("src,dst,pdr\ngw,b,0.5\nb,GW,1\n", "in:3: an id here differs from an earlier one only in case", 0.5)]
    [InlineData("src,dst,loss\na,b,0.1\n", "in:1: no column is called probability", 1)]
    [InlineData("1 2 {'weight': 0.1}\n2 3 {}\n", "in:1: the attributes in braces are ignored", 1)]
    [InlineData("time,src,dst,pdr\n1,a,b,1\n2,a,b,0.5\n", "in:3: this link was given before", 0.75)]
    [InlineData(
        "src,dst,pdr,rssi\na,b,0.5,-70\nb,a,,-99\nb,c,NaN,\n",
        "in:3: this link has no probability, and is left out (2 such",
        0.5
    )]
    [InlineData("src,dst,pdr\na,b,0.5\n#7,a,1\n", "in:3: this looks like a link", 0.5)]
    [InlineData(
        """
            {"nodes": [{"id": 1}, {"id": 2}, {"id": 3}],
            "links": [{"source": 1, "target": 2}, {"source": 2, "target": 3, "pdr": 0.5}]}
            """,
        "link 1: this link has no probability",
        1
    )]
    public void What_may_surprise_in_links_gets_a_warning(string text, string warning, double firstProbability)
    {
        LoadedScenario loaded = Load("topology: {file: in}", text);

        Assert.Contains(warning, Assert.Single(loaded.Warnings()));
        Assert.Equal(firstProbability, loaded.Network.Deployment.MeasuredLinks![0].Probability);
    }

    [Theory]
    [InlineData(
        "topology: {file: in}",
        "src dst pdr\n1 a b 0.5",
        "in:2: this row has 4 cells between spaces, but the header has 3"
    )]
    [InlineData("topology: {file: in}", "gw a\na b\nc", "in:3: this row has 1 cell")]
    [InlineData("topology: {file: in}", "a b 3\nb c 7.5", "in:1: the second column holds no numbers")]
    [InlineData("topology: {file: in}", "src,dst,x,y\na,b,0,0", "in:1: this header names both")]
    [InlineData(
        "topology: {file: in}",
        "src dst rssi pdr\na b -70 1\nb a 1",
        "in:3: this row has 3 cells between spaces, but the header has 4"
    )]
    [InlineData("topology: {file: in}", "src,dst,pdr\na,b,85", "call the column `pdr (%)`")]
    [InlineData("topology: {file: in, format: edges}", "i,j\n1,2\n2,3", "in:1: this is not a link")]
    [InlineData(
        "topology: {file: in}",
        "1 2 0.5\n2 1 0.5\n1 2 0.6",
        "in:3: the link from \"1\" to \"2\" is given twice"
    )]
    [InlineData("topology: {file: in}", "1 2 0.5\n2 1 0.5\n1 3 60", "in:3: the probability is 60")]
    [InlineData("topology: {file: in, range: 5}", "1 2 0\n2 1 0.5\n1 3 1", "in:3: duplicate id")]
    [InlineData("topology: {file: in, format: edges, range: 5}", "1 2 1", "range cannot be used with a list of links")]
    [InlineData(
        "{topology: {file: in}, energy: {model: first-order}}",
        "1 2 1\n2 1 1",
        "is needed to price a transmission"
    )]
    [InlineData("{topology: {file: in}, faults: [{at: 1s, split: {x: 1}}]}", "1 2 1\n2 1 1", "needs positions")]
    [InlineData("{topology: {file: in}, mobility: {}}", "1 2 1\n2 1 1", "needs positions")]
    [InlineData(
        "{topology: {range: 5}, mobility: {file: in}}",
        "$node_(0) set X_ 1\nexec rm -rf x",
        "in:2: \"exec rm -rf x\" is neither"
    )]
    [InlineData(
        "{topology: {range: 5}, mobility: {file: in}}",
        "$node_(0) set X_ 1",
        "in:1: node 0 has no starting X_ and Y_"
    )]
    [InlineData(
        "{topology: {nodes: 3}, mobility: {file: in}}",
        "$node_(7) set X_ 1",
        "in:1: node 7 is not in the topology"
    )]
    [InlineData(
        "{topology: {nodes: 3}, mobility: {file: in}}",
        "$ns_ at 1 \"$node_(0) setdest 1 1 -2\"",
        "in:1: \"-2\" is not a number from 0"
    )]
    public void What_does_not_fit_is_refused(string yaml, string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load(yaml, text)).Message);

    [Theory]
    [InlineData("{topology: {range: 9}, mobility: {file: in}}", "0")]
    [InlineData("{topology: {nodes: 2, range: 9}, mobility: {file: in}}", "1")]
    public void A_movement_file_places_and_moves_its_nodes(string yaml, string firstId)
    {
        LoadedScenario loaded = Load(yaml, Movement);

        Assert.Equal(firstId, loaded.Network.Id(0));
        Assert.Equal([new Position(0, 0), new Position(3, 4)], loaded.Network.Deployment.Positions!);
        Assert.Equal([new Leg(2.5, 30, 40, 2), new Leg(9, 3, 4, 1)], loaded.Setup.Legs![1]);
    }

    [Fact]
    public async Task A_run_with_a_movement_file_replays_without_it()
    {
        Write("moves.tcl", Movement);

        // The node is out of range from 5 s until 18 s, so it misses the first broadcast only.
        JsonNode result = await Json(
            "run --set mobility.file=moves.tcl --range 9 --protocol flooding --set traffic.broadcasts=3 --out run"
        );
        File.Delete(PathOf("moves.tcl"));

        Assert.Equal(2, (int)result["broadcasts"]!["complete"]!);
        Assert.True((bool)(await Json("replay run"))["matches"]!);
    }

    [Theory]
    [InlineData("id,x,y,range\n1,0,0,2\n2,1,0,0.5\n3,2,0,1\n")]
    [InlineData("from,to,p\nb,c,0.25\na,b,1\nb,a,0.5\n")]
    public async Task Own_ranges_and_measured_links_survive_an_export(string text)
    {
        Write("in.csv", text);
        await Json("topology --topology in.csv --export out.csv");

        Assert.Equal(await Digest("in.csv"), await Digest("out.csv"));

        async Task<string?> Digest(string file) =>
            (string?)(await Json($"run --topology {file} --protocol flooding --set traffic.broadcasts=20"))["digest"];
    }

    private LoadedScenario Load(string yaml, string text)
    {
        Write("in", text);
        return new LoadedScenario(PathOf(Write("s.yaml", yaml)), []);
    }
}
