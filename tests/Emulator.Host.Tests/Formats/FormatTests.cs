using System.Text;
using System.Text.Json.Nodes;
using Emulator.Coordinator.Metrics;
using Emulator.Coordinator.Topologies;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Topologies;

namespace Emulator.Host.Tests.Formats;

public class FormatTests : TopologyWorkspace
{
    private const string CoojaMotes = """
        <mote><interface_config>org.contikios.cooja.interfaces.Position<pos x="0" y="0"/></interface_config>
        <interface_config>a.MspMoteID<id>1</id></interface_config></mote>
        <mote><interface_config>se.sics.cooja.interfaces.Position<x>5</x><y>0</y><z>0</z></interface_config>
        <interface_config>a.ContikiMoteID<id>2</id></interface_config></mote>
        <mote><interface_config>org.contikios.cooja.interfaces.Position<pos x="15" y="0"/></interface_config>
        <interface_config>a.MspMoteID<id>3</id></interface_config></mote>
        """;

    private const string TwoWay = "1>2 2>1 2>3 3>2";

    /// <summary>Each is three sensors, and the links that it stands for.</summary>
    private static readonly Dictionary<string, (string Text, string Links)> Samples = new()
    {
        ["counted pairs"] = ("3 2\n1 2\n2 3  \n", TwoWay),
        ["named pairs"] = ("Source,Target\n1,2\n2,1\n2,3\n", TwoWay),
        ["networkx pairs"] = ("a b {}\nb c {}\n", "a>b b>a b>c c>b"),
        ["measured"] = ("1 2 0.5\n2 1 1\n2 3 0.25\n", "1>2:0.5 2>1 2>3:0.25"),
        ["measured among other columns"] = ("rssi,dst,src,pdr (%)\n-70,2,1,50\n-80,3,2,25\n", "1>2:0.5 2>3:0.25"),
        ["positions"] = ("id,x,y,range\n1,0,0,1\n2,1,0,1\n3,2,0,1\n", TwoWay),
        ["degrees"] = ("id,lat,lon,range\n1,50,8,120\n2,50.001,8,120\n3,50.002,8,120\n", TwoWay),
        ["k7"] = (
            "{\"location\": \"a, b\"}\ndatetime,src,dst,channel,mean_rssi,pdr,tx_count\nt,1,2,11,-60,1.0,9\n"
                + "t,1,2,12,-60,0.5,9\nt,2,3,,-60,1,9\nt,3,2,,-90,0.05,9\n",
            "1>2:0.75 2>3"
        ),
        ["k7 with a silent channel"] = (
            "{\"channels\": [11, 12, 13, 14]}\ndatetime,src,dst,channel,pdr\nt,1,2,11,0.25\nt,1,2,11.0,0.75\n"
                + "t,2,3,,0.5\nt,2,3,12,1\n",
            "1>2:0.125 2>3:0.5625"
        ),
        ["old k7"] = (
            "{}\ndatetime,src,dst,channels,mean_rssi,pdr,tx_count,transaction_id\nt,1,2,[11, "
                + "12],-60,0.5,0\nt,2,3,\"[11,12]\",-60,1,0\n",
            "1>2:0.5 2>3"
        ),
        ["old cooja"] = (
            $"<simconf><simulation><radiomedium>a.UDGM<transmitting_range>10</transmitting_range></radiomedium>"
                + $"{CoojaMotes}</simulation><plugin><mote>0</mote></plugin></simconf>",
            TwoWay
        ),
        ["lossy cooja"] = (
            "<?xml version=\"1.0\"?>\n"
                + "<simconf><simulation><radiomedium>a.UDGM<transmitting_range>10</transmitting_range>"
                + "<success_ratio_tx>0.5</success_ratio_tx><success_ratio_rx>0.5</success_ratio_rx></radiomedium>"
                + $"<motetype>{CoojaMotes}</motetype></simulation></simconf>",
            "1>2:0.4375 2>1:0.4375 2>3:0.25 3>2:0.25"
        ),
        ["cooja edges"] = (
            "<simconf><simulation><radiomedium>a.DirectedGraphMedium<edge><source>1</source>"
                + "<dest>a.DGRMDestinationRadio<radio>3</radio><ratio>0.5</ratio></dest></edge>"
                + $"<edge><source>3</source><dest>2</dest></edge></radiomedium>{CoojaMotes}</simulation></simconf>",
            "1>3:0.5 3>2"
        ),
        ["graphml"] = (
            """
            <graphml xmlns="http://graphml.graphdrawing.org/xmlns">
            <key id="p" for="edge" attr.name="PDR"><default>0.5</default></key>
            <graph edgedefault="undirected"><edge source="1" target="2"/><node id="1"/><node id="2"/><node id="3"/>
            <edge source="2" target="3" directed="true"><data key="p">1</data></edge></graph></graphml>
            """,
            "1>2:0.5 2>1:0.5 2>3"
        ),
        ["netjson"] = (
            """
            {"type": "NetworkGraph", "nodes": [{"id": "1"}, {"id": "2"}, {"id": "3"}],
            "links": [{"source": "1", "target": "2", "cost": 9}, {"source": "3", "target": "2"}]}
            """,
            TwoWay
        ),
        ["node-link"] = (
            "// From NetworkX\n{\n\"directed\": true, \"nodes\": [{\"id\": 1, \"pos\": [0, 0]}, {\"id\": 2, "
                + "\"pos\": [1, 0]}, {\"id\": [0, 3], \"x\": 2, \"y\": 0}],\n"
                + "\"edges\": [{\"source\": 1, \"target\": 2, \"prr\": 0.5}, {\"source\": 2, \"target\": [0, 3]}]\n}",
            "1>2:0.5 2>(0, 3)"
        ),
    };

    public static TheoryData<string> Formats => [.. Samples.Keys];

    [Theory]
    [MemberData(nameof(Formats))]
    public void Each_format_is_known_by_its_content_however_it_was_saved(string format)
    {
        var (text, links) = Samples[format];
        byte[][] files =
        [
            Encoding.UTF8.GetBytes(text),
            Encoding.Unicode.GetBytes("\uFEFF" + text.ReplaceLineEndings("\r\n")),
            Gzip(Encoding.UTF8.GetBytes("\uFEFF" + text)),
        ];
        Assert.All(files, bytes => Assert.Equal(links, Links(Load(bytes).Network)));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Exported_graphml_reads_back_as_the_same_network(string format)
    {
        Network network = Load(Encoding.UTF8.GetBytes(Samples[format].Text)).Network;

        TopologyExport.Write(network, PathOf("out.graphml"));

        Network again = Load(File.ReadAllBytes(PathOf("out.graphml"))).Network;
        Assert.Equal(Links(network), Links(again));
        Assert.Equal(network.Deployment.Positions, again.Deployment.Positions);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_damaged_file_gives_a_network_or_a_message_and_never_a_crash(string format) =>
        Damage(Samples[format].Text, bytes => Load(bytes));

    [Fact]
    public void A_damaged_movement_file_or_scenario_never_crashes()
    {
        Damage("$node_(0) set X_ 1\n$node_(0) set Y_ 1\n$ns_ at 1.5 \"$node_(0) setdest 3 4 1\"\n", bytes =>
            Load(bytes, "topology.range=5", $"mobility.file={PathOf("in")}")
        );
        Damage(
            "seed: 3\ntopology: {nodes: 9, range: 300}\nfaults:\n- {at: 5s, cut: [[\"2\", 3]], for: "
                + "1min}\nenergy: &e\n  initial: 1e3\n",
            bytes =>
            {
                File.WriteAllBytes(PathOf("s.yaml"), bytes);
                return new LoadedScenario(
                    PathOf("s.yaml"),
                    [Override.Parse("topology.nodes=9"), Override.Parse("topology.range=300")]
                );
            }
        );
    }

    [Theory]
    [InlineData("1 2\n2 3\n", "topology.format=positions or =edges")]
    [InlineData("4 9\n1 2\n2 3\n", "topology.format=positions or =edges")]
    [InlineData(
        "<!DOCTYPE g [<!ENTITY x SYSTEM \"secret\">]>\n<graphml><graph><node id=\"&x;\"/></graph></graphml>",
        "in:2: this is not valid XML"
    )]
    [InlineData(
        "<graphml><graph><node id=\"a\"/>\n<edge source=\"a\" target=\"b\"/></graph></graphml>",
        "in:2: this link names \"b\""
    )]
    [InlineData("<graphml><graph><node id=\"a\"/>\n<node id=\"a\"/></graph></graphml>", "in:2: duplicate id")]
    [InlineData("<?xml version=\"1.0\"?><svg/>", "neither GraphML nor a Cooja simulation")]
    [InlineData("{\"nodes\": [],\n\"links\": [}", "in:2: this is not valid JSON")]
    [InlineData("{\"type\": \"FeatureCollection\"}", "neither a NetJSON NetworkGraph")]
    [InlineData("{}\nsrc,dst,pdr\n1,2,85", "in:3: the probability is 85")]
    [InlineData($"<simconf><simulation><radiomedium>a.MRM</radiomedium>{CoojaMotes}</simulation></simconf>", "--range")]
    public void What_is_wrong_or_could_mean_two_things_is_refused(string text, string message) =>
        AssertRefused(Encoding.UTF8.GetBytes(text), message);

    [Fact]
    public void Past_a_limit_a_file_is_refused()
    {
        byte[] zeros = Gzip(new byte[1 << 24]);
        AssertRefused([.. Enumerable.Repeat(zeros, 33).SelectMany(part => part)], "unzipped, is larger than 512 MiB");
        AssertRefused(Gzip(Encoding.UTF8.GetBytes(Samples["measured"].Text))[..^9], "damaged or cut short");
        AssertRefused(
            Encoding.UTF8.GetBytes("a 0 0\nb 0 " + new string('1', 1_000_001)),
            "in:2: this line is longer than"
        );
        AssertRefused(
            Encoding.UTF8.GetBytes("<graphml>" + string.Concat(Enumerable.Repeat("<a>", 99))),
            "nested more than 64"
        );
        AssertRefused(Encoding.UTF8.GetBytes("{\"a\":" + new string('[', 99)), "depth");
    }

    [Theory]
    [InlineData("a 0 0\nb 0 0\nc 1 0", 5, "2 sensors are in the same place", "Every sensor is in range")]
    [InlineData("a 0 0\nb 0 3\nc 4 6", 1, "A range of 5 m would connect it", "No sensor is in range")]
    public void A_survey_warns_of_what_will_surprise(string text, int range, params string[] warnings)
    {
        LoadedScenario loaded = Load(Encoding.UTF8.GetBytes(text), $"topology.range={range}");
        Assert.All(warnings, warning =>
            Assert.Contains(warning, string.Join('\n', TopologySurvey.Of(loaded.Scenario, loaded.Network).Warnings))
        );
    }

    [DataTheory]
    [InlineData("positions/aot-chicago.csv", "--range 4000", 126, 855, 3, "same place")]
    [InlineData("links/intel-lab-connectivity.txt", "", 55, 615, 2, ":2918:")]
    [InlineData("links/grenoble-2018.k7.gz", "", 50, 215, 1, "")]
    [InlineData("links/evalab.k7.gz", "", 34, 181, 1, "one way only")]
    [InlineData("links/ninux-roma.json", "", 147, 191, 2, "separate components")]
    [InlineData("links/geant-2012.graphml", "", 40, 61, 1, "3 of the 40 sensors have no position")]
    [InlineData("scenarios/rpl-udp.csc", "", 16, 38, 1, "")]
    [InlineData("scenarios/manhattan85.csc", "", 86, 1845, 1, "")]
    [InlineData("scenarios/scen-670x670-50-600-20-0", "--range 250", 50, 389, 1, "")]
    [InlineData("mcds/ieee_300_bus.txt", "", 300, 409, 1, "")]
    public async Task Real_files_give_their_known_metrics_and_run(
        string file,
        string options,
        int nodes,
        int links,
        int components,
        string warning
    )
    {
        string path = Path.Combine(DataTheoryAttribute.Folder!, file);

        Finished run = await Wsnemu($"run --set traffic.broadcasts=5 --json {options}".TrimEnd(), "--topology", path);
        JsonNode survey = await Json($"topology {options}".TrimEnd(), "--topology", path);

        Assert.Equal((nodes, components), ((int)survey["nodes"]!, (int)survey["components"]!));
        Assert.InRange(
            (int)survey["links"]!,
            links - (file.Contains("aot") ? 4 : 0),
            links + (file.Contains("aot") ? 3 : 0)
        );
        Assert.Contains(warning, survey["warnings"]!.ToJsonString());
        Assert.Equal(5, (int)run.Json()["broadcasts"]!["sent"]!);
    }

    private static void Damage(string text, Func<byte[], LoadedScenario> load) =>
        Mutations.AssertNeverCrash(Encoding.UTF8.GetBytes(text), load);
}
