using Emulator.Coordinator.Topologies;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Formats.Scenarios;

namespace Emulator.Host.Tests.Formats;

/// <summary>Unusual headers, missing values and ids, in tables of positions and of links.</summary>
public class TableColumnTests : TopologyWorkspace
{
    private const string Range = "topology.range=10";

    [Theory]
    [InlineData("id,pos_x_m,pos_y_m,pos_z_m")]
    [InlineData("name,x_coord,y_coord,z_coord")]
    [InlineData("Node Name,Node X (m),Node Y (m),Node Z (m)")]
    [InlineData("station_id,x_meters,y_meters,z_meters")]
    [InlineData("sensorLabel,locationX,locationY,locationZ")]
    [InlineData("Mote No.,UTM Easting,UTM Northing,z")]
    public void A_heading_need_only_contain_the_usual_word(string header)
    {
        LoadedScenario loaded = Load($"{header}\na,1,2,3\nb,4,5,6\n", Range);

        Assert.Equal(["a", "b"], loaded.Network.Deployment.Ids);
        Assert.Equal([new(1, 2, 3), new Position(4, 5, 6)], loaded.Network.Deployment.Positions!);
        Assert.Empty(loaded.Warnings());
    }

    [Theory]
    [InlineData("id,gps_lat,gps_lon,accel_x,accel_y\na,60,10,1,2\nb,60,10.001,3,4", 55.8)]
    [InlineData("id,latitude_deg,longitude_deg,altitude_m\na,60,10,400\nb,60,10,430", 30)]
    [InlineData("WKT,id\n\"POINT Z (0 0 0)\",a\n\"POINT Z (2 3 6)\",b", 7)]
    public void Degrees_and_well_known_text_give_the_right_distance(string text, double metres) =>
        Assert.Equal(metres, FirstDistance(Load(text, Range)), 0.01);

    [Theory]
    [InlineData("Source,Target,Type,Weight\na,b,Undirected,1\nb,c,Directed,1", "a>b b>a b>c")]
    [InlineData("Source,Target,Type,pdr\na,b,Undirected,0.5\nb,c,Directed,0.25", "a>b:0.5 b>a:0.5 b>c:0.25")]
    [InlineData("source,target,type\na,b,wifi", "a>b b>a")]
    [InlineData("u,v,key,oneway\na,b,0,True\nb,c,0,False\nc,b,0,False", "a>b b>c c>b")]
    [InlineData("src,dst,packet_loss\na,b,0.25\nb,a,1", "a>b:0.75")]
    [InlineData("src,dst,Packet Loss (%)\na,b,75", "a>b:0.25")]
    [InlineData("src,dst,pdr_std,mean_pdr\na,b,0.1,0.5", "a>b:0.5")]
    [InlineData("src,dst,src_x,src_y,prr\na,b,3,4,0.5", "a>b:0.5")]
    [InlineData("src,dst,pdr\ncaf\u00E9,b,1\nb,cafe\u0301,0.5", "caf\u00E9>b b>caf\u00E9:0.5")]
    public void A_list_of_links_has_its_directions_and_probabilities(string text, string links) =>
        Assert.Equal(links, Links(Load(text).Network));

    [Theory]
    [InlineData("src,dst,pdr\na,b,NA\nb,a,1\n")]
    [InlineData("a b\nb a 1\nb c 1\nc b 1\n")]
    [InlineData("a,b,NaN\nb,a,1\nb,c,1\nc,b,1\n")]
    [InlineData("{}\nsrc,dst,pdr\na,b,\nb,a,1\n")]
    [InlineData("{}\nsrc,dst,pdr\na,,1\nb,a,1\n")]
    public void A_skipped_row_does_not_change_the_source(string text)
    {
        Network network = Load(text).Network;

        Assert.Equal("a", network.Id(network.Source));
    }

    [Fact]
    public void The_source_may_be_named_in_another_unicode_form() =>
        Assert.Equal(1, Load("id,x,y\na,0,0\ncafe\u0301,1,1", Range, "topology.source=caf\u00E9").Network.Source);

    [Fact]
    public void An_empty_energy_or_range_is_the_scenarios()
    {
        const string Text = "id,x,y,energy,range\na,0,0,5,3\nb,1,0,NA,\nc,2,0,7,4";

        LoadedScenario loaded = Load(Text, Range, "energy.initial=20");

        Assert.Equal([5, 20, 7], loaded.Network.Deployment.Batteries!);
        Assert.Equal([3, 10, 4], loaded.Network.Deployment.Ranges!);
        Assert.Equal(2, loaded.Warnings().Count(warning => warning.EndsWith(": b.", StringComparison.Ordinal)));
        AssertRefused(Text, "topology.range is needed for the sensors that have no range in the file: b.");
    }

    [Theory]
    [InlineData("id,x,y\na,8.5412,47.3701\nb,8.5431,47.3712", "look like degrees", "lon and lat")]
    [InlineData("id,x,y,height\na,0,0,1\nb,5,0,2", "\"height\" is ignored", "call it z")]
    [InlineData("id,x,y,tx_range\na,0,0,1\nb,5,0,2", "\"tx_range\" is ignored", "call it range")]
    [InlineData("id,true_x,true_y\na,0,0\nb,5,0", "\"true_x\" and \"true_y\"", "taken as the positions")]
    [InlineData("room_id,x,y\nA,0,0\nA,5,0", "no column is called id", "numbered from 1")]
    [InlineData("id,lat,lon\na,0,0\nb,0.001,0", "usually a placeholder", ": a.")]
    public void A_warning_about_positions_names_cause_and_cure(string text, string cause, string cure)
    {
        string warning = Assert.Single(Load(text, Range).Warnings());

        Assert.Contains(cause, warning);
        Assert.Contains(cure, warning);
    }

    [Theory]
    [InlineData(
        "src,dst,pdr\na,b,0.05\nb,c,0.02\nc,d,0.5",
        "2 of the 3 links deliver less than topology.min_pdr",
        "topology.min_pdr=0"
    )]
    [InlineData("src,dst,pdr (%)\na,b,0.9\nb,a,0.8", "1 of the 1 links", "fractions under a heading in percent")]
    [InlineData("src,dst,pdr\n7,8,1\n8,7.0,1", "is taken as another sensor", "7.0 beside 7")]
    [InlineData("{\"node_count\": 3}\nsrc,dst,pdr\n1,2,1", "1 of the 3 nodes", "left out")]
    [InlineData(
        "{\"channels\": [11, 12]}\nsrc,dst,channel,pdr\n1,2,11,1",
        "count as 0 in every link: 12.",
        "remove them"
    )]
    public void A_warning_about_links_names_cause_and_cure(string text, string cause, string cure)
    {
        string warning = Assert.Single(Load(text).Warnings());

        Assert.Contains(cause, warning);
        Assert.Contains(cure, warning);
    }

    [Fact]
    public void A_network_in_the_unit_square_is_not_taken_for_degrees() =>
        Assert.Empty(Load("id,x,y\na,0.9,0.95\nb,0.1,0.4", "topology.range=1").Warnings());

    [Fact]
    public void A_long_list_in_a_warning_is_sorted_and_cut_short()
    {
        string rows = string.Concat(Enumerable.Range(8, 8).Reverse().Select(id => $"n{id},{id},0,\n"));

        Assert.EndsWith(
            ": n8, n9, n10, n11, n12 and 3 more.",
            Assert.Single(Load($"id,x,y,z\ng,0,0,1\n{rows}", Range).Warnings())
        );
    }

    [Theory]
    [InlineData("id,x,y\ncaf\u00E9,0,0\ncafe\u0301,1,1", "in:3: duplicate id")]
    [InlineData("id,node_x_feet,node_y_feet\na,0,0", "\"node_x_feet\" is not in metres")]
    [InlineData("id,lat (rad),lon (rad)\na,1,1", "is not in degrees")]
    [InlineData("id,true_x,true_y,est_x,est_y\na,0,0,1,1", "several columns could hold the positions")]
    [InlineData("WKT,id\n\"LINESTRING (0 0, 1 1)\",a", "in:2: the position is")]
    public void What_is_wrong_or_could_mean_two_things_is_refused(string text, string message) =>
        AssertRefused(text, message, Range);

    [Theory]
    [InlineData("name: lab\nradio: lora\n")]
    [InlineData("seed: 1\ntopology:\n  nodes: 9\n")]
    [InlineData("[network]\nnodes = 9\n")]
    [InlineData("digraph G {\na,b\n}\n")]
    [InlineData("*Vertices 2\n*Edges\n1 2\n")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0.5\n")]
    [InlineData("<gexf><graph/></gexf>")]
    [InlineData("[{\"id\": 1}]")]
    [InlineData("SQLite format 3\0")]
    public void A_format_that_is_not_read_is_refused_with_those_that_are(string text) =>
        AssertRefused(text, "wsnemu reads tables of positions or links");
}
