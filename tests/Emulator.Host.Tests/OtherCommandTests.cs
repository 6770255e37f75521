using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace Emulator.Host.Tests;

public class OtherCommandTests : Workspace
{
    private static readonly string Example = Path.Combine(Repository, "config", "scenarios", "worked-example.yaml");

    [Fact]
    public async Task Plan_prints_the_backbone_and_for_a_schedule_the_lifetime()
    {
        Assert.Equal(
            """{"algorithm":"emcds","relays":["1","2","4","5","7"],"size":5,"cost":20}""",
            (await Json("plan --algorithm emcds", Example)).ToJsonString()
        );
        Assert.Equal(
            """{"served":200,"first_death":200,"partition":200}""",
            (await Json("plan --algorithm mebs", Example))["lifetime"]!.ToJsonString()
        );
    }

    [Fact]
    public async Task Topology_describes_a_network_and_exports_it()
    {
        Write("motes.csv", "id,x,y\n<b>x</b>,0,0\n=1+1,1,0\n'@a,2,0\n#far,9,9\n\"#4\",9,9.5\n");

        JsonNode survey = await Json("topology --topology motes.csv --range 1 --export out.csv");
        await Json("topology --topology out.csv --range 1 --export out.graphml");

        Assert.Equal(
            """{"nodes":4,"links":2,"components":2,"unreachable":1,"source":"\u003Cb\u003Ex\u003C/b\u003E","degree":"""
                + """{"min":0,"mean":1,"max":2},"depth":2,"one_way_links":0,"connecting_range":11.801}""",
            new JsonObject(
                survey
                    .AsObject()
                    .Where(field => field.Key != "warnings")
                    .Select(field => KeyValuePair.Create(field.Key, field.Value?.DeepClone()))
            ).ToJsonString()
        );
        Assert.Contains("A range of 11.801 m would connect it", survey["warnings"]!.ToJsonString());
        var elements = XDocument.Load(PathOf("out.graphml")).Descendants().ToLookup(element => element.Name.LocalName);
        Assert.Equal(["<b>x</b>", "=1+1", "@a", "#4"], elements["node"].Select(node => (string?)node.Attribute("id")));
        Assert.Equal(2, elements["edge"].Count());
    }

    [Fact]
    public async Task List_shows_every_protocol_with_its_settings()
    {
        Finished list = await Wsnemu("list");
        Assert.All(
            ["flooding:", "emcds:", "protocol.reorder = random  (random | degree | energy)", "energy.initial = 1000"],
            text => Assert.Contains(text, list.Output)
        );
    }

    [Fact]
    public async Task Init_writes_a_scenario_that_is_the_defaults()
    {
        Assert.Equal(0, (await Wsnemu("init scenario new/start.yaml")).Code);

        await Json("run new/start.yaml --set traffic.broadcasts=2 --out written");
        await Json("run --set traffic.broadcasts=2 --out defaults");

        AssertSameResults("defaults", "written");
    }
}
