using System.Text.Json.Nodes;

namespace Emulator.Host.Tests.Formats;

/// <summary>Files that are easy to misread, through the real command.</summary>
public class TopologyCommandTests : TopologyWorkspace
{
    [Theory]
    [InlineData("one-channel.k7", "0,1,0.2")]
    [InlineData("two-directions.json", "a,b,0.9 b,a,0.3")]
    public async Task Exported_links_have_the_right_probabilities(string file, string links)
    {
        await Json("topology --export out.csv --topology", Fixture(file));

        Assert.Equal(
            links.Split(' '),
            Rows("out.csv").Where(row => row[0] != row[1]).Select(row => string.Join(',', row))
        );
    }

    [Fact]
    public async Task Shadows_packet_loss_halves_delivery()
    {
        JsonNode result = await Json(
            "run --protocol flooding --set traffic.broadcasts=2000 --set energy.initial=100000 --topology",
            Fixture("packetloss.graphml")
        );

        Assert.InRange((double)result["broadcasts"]!["delivery_ratio"]!, 0.46, 0.54);
    }

    [Theory]
    [InlineData("degrees.graphml", "--range 100 --set radio.model=unit-disk", "a", 3, 2, "[]")]
    [InlineData("altitude-missing.csv", "--range 70", "roof", 3, 2, "all heights are left out: mast and shed.")]
    [InlineData("first-row-empty.csv", "", "alpha", 4, 3, "is left out: alpha to beta.")]
    public async Task A_file_gives_the_right_network(
        string file,
        string options,
        string source,
        int nodes,
        int links,
        string warning
    )
    {
        JsonNode survey = await Json($"topology {options}".TrimEnd(), "--topology", Fixture(file));

        Assert.Equal((source, nodes, links), ((string)survey["source"]!, (int)survey["nodes"]!, (int)survey["links"]!));
        Assert.Contains(warning, survey["warnings"]!.ToJsonString());
    }

    [Theory]
    [InlineData("topology", "id,x,y,range a,0,0,5 c,50,0,5 b,54,0,5", "other figure. Affected: b and c.")]
    [InlineData("run", "id,x,y,range a,0,0,5 b,4,0,5 c,50,0,5", "other figure. Affected: c.")]
    [InlineData("topology", "id,x,y,range a,0,0,5 b,4,0,5 c,0,0,5", "as another. Affected: a and c.")]
    [InlineData("run", "src,dst,pdr a,b,1 b,a,1 b,c,1", "both ways. Affected: b to c.")]
    [InlineData(
        "topology",
        "src,dst,pdr 10,1,1 10,2,1 9,1,1 8,1,1 7,1,1 6,1,1 5,1,1 4,1,1",
        "both ways. Affected: 4 to 1, 5 to 1, 6 to 1, 7 to 1, 8 to 1 and 3 more."
    )]
    public async Task A_warning_names_the_sensors_that_it_means(string command, string rows, string ending)
    {
        Write("in.csv", rows.Replace(' ', '\n'));

        JsonNode result = await Json($"{command} --topology in.csv");

        Assert.Contains(result["warnings"]!.AsArray().GetValues<string>(), warning =>
            warning.EndsWith(ending, StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("""{"graph": {"range": 30}, "nodes": [{"id": "a"}], "links": []}""")]
    [InlineData("graph [ directed 0 range 30 node [ id 1 ] ]")]
    [InlineData("<graphml><graph edgedefault='directed'><data key='range'>30</data><node id='a'/></graph></graphml>")]
    public async Task What_a_file_says_of_the_whole_graph_is_named_as_ignored(string text)
    {
        Write("in", text);

        Assert.Contains("; ignored on the graph: range\n", (await Wsnemu("topology --topology in")).Output);
    }

    [Fact]
    public async Task Another_tools_file_is_refused_with_the_formats_that_are_read()
    {
        Finished refusal = await Wsnemu("topology --range 50 --topology", Fixture("other-tool.yaml"));

        refusal.AssertRefused("GeoJSON points, GraphML, GML");
        Assert.DoesNotContain("title", refusal.Error);
    }
}
