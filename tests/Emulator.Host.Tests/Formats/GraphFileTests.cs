using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Formats.Scenarios;

namespace Emulator.Host.Tests.Formats;

/// <summary>GraphML, GML and JSON graphs, with the conventions of the tools that write them.</summary>
public class GraphFileTests : TopologyWorkspace
{
    [Theory]
    [InlineData(
        "shadow.gml",
        "0>1:0.75 1>0:0.75 1>2 2>1",
        "ignored on nodes: host_bandwidth_down; ignored on links: latency"
    )]
    [InlineData("yed.graphml", "n0>n1 n1>n0 n1>n2 n2>n0", "ignored on nodes: label")]
    [InlineData("two-directions.json", "a>b:0.9 b>a:0.3", "ignored on links: cost")]
    public void A_tools_file_gives_its_links_and_names_what_is_ignored(string file, string links, string ignored)
    {
        LoadedScenario loaded = Load(File.ReadAllBytes(Fixture(file)));

        Assert.Equal(links, Links(loaded.Network));
        Assert.EndsWith(ignored, loaded.Table!.Description);
    }

    [Theory]
    [InlineData("", "{'source': 'a', 'target': 'b', 'pdr': 0.5}", "a>b:0.5 b>a:0.5")]
    [InlineData("", "{'source': 'b', 'target': 'a', 'pdr': 0.5}, {'source': 'a', 'target': 'b', 'pdr': 0}", "b>a:0.5")]
    [InlineData(
        "'directed': false,",
        "{'source': 'a', 'target': 'b', 'pdr': 1}, {'source': 'b', 'target': 'a', 'pdr': 0.5}",
        "a>b:0.75 b>a:0.75"
    )]
    [InlineData("", "{'source': 'a', 'target': 'b', 'directed': true, 'PDR (%)': 25}", "a>b:0.25")]
    [InlineData("", "{'source': 'a', 'target': 'b', 'properties': {'packet_loss': '75%'}}", "a>b:0.25 b>a:0.25")]
    [InlineData("", "{'source': 'a', 'target': 'b', 'loss_rate': 0.9, 'delivery_ratio': 0.5}", "a>b:0.5 b>a:0.5")]
    [InlineData("", "{'source': 'a', 'target': 'b', 'properties': {'status': 'down'}}", "")]
    public void A_json_link_has_its_direction_and_probability(string top, string links, string expected) =>
        Assert.Equal(expected, Links(Load(JsonGraph(top, "", "", links)).Network));

    [Fact]
    public void A_netjson_collection_gives_its_one_graph()
    {
        string graph = JsonGraph("'type': 'NetworkGraph',", "", "");

        Assert.Equal("a>b b>a", Links(Load($$"""{"type": "NetworkCollection", "collection": [{{graph}}]}""").Network));
        AssertRefused($$"""{"collection": [{{graph}}, {{graph}}]}""", "exactly one NetworkGraph");
    }

    [Fact]
    public void Shadows_loss_at_a_node_applies_at_both_ends_of_a_link()
    {
        string graph = JsonGraph(
            "",
            ", 'packetloss': 0.5",
            ", 'packetloss': 0.2",
            "{'source': 'a', 'target': 'b', 'packetloss': 0.25}"
        );

        Assert.Equal("a>b:0.3 b>a:0.3", Links(Load(graph).Network));
    }

    // At 60 degrees north, 0.001 degrees of longitude are 55.8 m on the ground and 111.319 units of Web Mercator.
    [Theory]
    [InlineData("epsg:4326", 10, 10.001, 60, 55.8)]
    [InlineData("+init=epsg:4326", 10, 10.001, 60, 55.8)]
    [InlineData("+proj=longlat +datum=WGS84 +no_defs", 10, 10.001, 60, 55.8)]
    [InlineData("EPSG:3857", 0, 111.319, 8_399_737.89, 55.8)]
    [InlineData("EPSG:32632", 500_000, 500_080, 6_651_411, 80)]
    [InlineData("+proj=utm +zone=32 +ellps=WGS84 +units=m +no_defs", 500_000, 500_080, 6_651_411, 80)]
    public void The_coordinate_system_decides_what_x_and_y_mean(
        string crs,
        double xOfA,
        double xOfB,
        double y,
        double metres
    )
    {
        LoadedScenario loaded = Load(
            JsonGraph($"'graph': {{'crs': '{crs}'}},", $", 'x': {xOfA}, 'y': {y}", $", 'x': {xOfB}, 'y': {y}")
        );

        Assert.Equal(metres, FirstDistance(loaded), 0.01);
        Assert.Empty(loaded.Warnings());
    }

    [Fact]
    public void Latitude_and_longitude_win_over_gephis_layout()
    {
        const string Layout = ", 'size': 10, 'r': 0, 'g': 0, 'b': 0, 'y': 0, 'latitude': 60";
        LoadedScenario loaded = Load(
            JsonGraph("", $"{Layout}, 'x': -300, 'longitude': 10", $"{Layout}, 'x': 400, 'longitude': 10.001")
        );

        Assert.Equal(55.8, FirstDistance(loaded), 0.01);
        Assert.EndsWith("size, x and y", loaded.Table!.Description);
    }

    [Fact]
    public void A_yed_node_is_at_the_centre_of_its_box()
    {
        LoadedScenario loaded = Load(File.ReadAllBytes(Fixture("yed.graphml")));

        Assert.Equal([new(0, 0), new(40, 0), new Position(80, 30)], loaded.Network.Deployment.Positions!);
        Assert.Contains("come from a drawing", Assert.Single(loaded.Warnings()));
    }

    [Theory]
    [InlineData(
        "graph [ directed 1 node [ id 0 label \"a\" pos 0 pos 0 ] node [ id 1 label \"&#233;\" pos 3 pos 4 ]\n"
            + "edge [ source 1 target 0 prr 0.5 ] ]",
        "é>a:0.5"
    )]
    [InlineData(
        "Creator \"yFiles\"\nVersion \"2.2\"\ngraph\n[ directed 1 node [ id 0 label \"\" graphics [ x 1 y 1 ] ]\n"
            + "node [ id 1 graphics [ x 4 y 5 ] ] edge [ source 0 target 1 graphics [ fill \"#000000\" ] ] ]",
        "0>1 1>0"
    )]
    public void Gml_from_networkx_and_yed_has_links_and_positions(string text, string links)
    {
        LoadedScenario loaded = Load(text);

        Assert.Equal((links, 5), (Links(loaded.Network), FirstDistance(loaded)));
    }

    [Theory]
    [InlineData(
        "'crs': 'EPSG:2263',",
        ", 'x': 0, 'y': 0",
        ", 'x': 9, 'y': 0",
        "",
        "does not know the coordinate system \"EPSG:2263\""
    )]
    [InlineData("", ", 'x': 8.5412, 'y': 47.37", ", 'x': 8.5419, 'y': 47.37", "", "look like degrees")]
    [InlineData("", ", 'x': 0, 'y': 0, 'z': 451", ", 'x': 9, 'y': 0", "", "all heights are left out: b.")]
    [InlineData("", ", 'x': 0, 'y': 0", "", "", "no positions are used: b.")]
    [InlineData("", ", 'energy': 5", "", "", "start with energy.initial: b.")]
    [InlineData("", ", 'coords': '1 2'", ", 'x (km)': 3", "", "Ignored: coords and x (km).")]
    [InlineData(
        "",
        "",
        "",
        ", 'cost': 2.5, 'properties': {'link_quality': 0.4}",
        "certain. Ignored: cost and link_quality."
    )]
    public void What_may_surprise_gets_a_warning(string top, string a, string b, string link, string warning) =>
        Assert.Contains(
            warning,
            Assert.Single(Load(JsonGraph(top, a, b, $"{{'source': 'a', 'target': 'b'{link}}}")).Warnings())
        );

    [Theory]
    [InlineData("graph [\nnode [ id 0 ]", "in:1: a bracket opens here")]
    [InlineData("graph [\nnode [ id 0 ]\nedge [ source 0 target 7 ] ]", "in:3: this link names \"7\"")]
    [InlineData("graph [ crs \"+proj=lcc +units=us-ft\" node [ id 0 x 1 y 2 ] ]", "is not in metres")]
    [InlineData("graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 packet_loss 5 ] ]", "`packet_loss (%)`")]
    public void What_is_wrong_is_refused(string text, string message) => AssertRefused(text, message);

    /// <summary>A graph of the nodes a and b. Apostrophes stand for quotation marks.</summary>
    private static string JsonGraph(
        string top,
        string fieldsOfA,
        string fieldsOfB,
        string links = "{'source': 'a', 'target': 'b'}"
    ) =>
        $"{{{top} 'nodes': [{{'id': 'a'{fieldsOfA}}}, {{'id': 'b'{fieldsOfB}}}], 'links': [{links}]}}".Replace(
            '\'',
            '"'
        );
}
