using System.Text.Json.Nodes;

namespace Emulator.Host.Tests;

public class HuntCommandTests : Workspace
{
    private static readonly string Small = Path.Combine(Repository, "config", "scenarios", "hunt.yaml");

    [Theory]
    [InlineData("mebs")]
    [InlineData("balanced")]
    public async Task A_short_hunt_finds_nothing_and_says_how_much_it_judged(string protocol)
    {
        JsonNode result = await Json($"hunt --protocol {protocol} --runs 100 --out hunt", Small);

        Assert.Equal((100, null), ((int)result["runs"]!, result["failure"]));
        Assert.InRange((int)result["least_broadcasts_judged"]!, 5, 99);
        Assert.False(File.Exists(PathOf("hunt/minimal.yaml")));
    }

    [Fact]
    public async Task Emcds_never_repairs_and_its_failure_shrinks_to_one_fault_on_any_number_of_threads()
    {
        JsonNode minimal = await Shrunk("hunt --protocol emcds --threads 1", Small);
        (await Wsnemu("hunt --protocol emcds --threads 3 --json --out again", Small)).Json(code: 1);

        Assert.Equal(("delivery", 1), ((string?)minimal["violation"]!["check"], (int)minimal["faults"]!));
        Assert.All(["hunt.json", "minimal.yaml", "minimal.csv"], file =>
            Assert.Equal(Read($"hunt/{file}"), Read($"again/{file}"))
        );
    }

    [Fact]
    public async Task The_papers_pruning_rule_shrinks_to_a_few_sensors_and_no_fault()
    {
        JsonNode minimal = await Shrunk("hunt --set protocol.prune=literal --set energy.initial=100000");

        Assert.Equal(("backbone", 0), ((string?)minimal["violation"]!["check"], (int)minimal["faults"]!));
        Assert.InRange(Rows("hunt/minimal.csv").Length, 4, 15);
        Assert.Equal(0, (await Wsnemu("run hunt/minimal.yaml --set protocol.prune=safe")).Code);
    }

    [Fact]
    public async Task A_list_of_links_is_hunted_and_shrunk_too()
    {
        Write("links.txt", string.Concat(Enumerable.Range(1, 8).Select(i => $"n{i} n{i + 1} 1\nn{i + 1} n{i} 1\n")));

        JsonNode minimal = await Shrunk(
            "hunt --topology links.txt --protocol emcds --set checks.delivery=1 --set hunt.kinds=[crash]"
        );

        Assert.InRange((int)minimal["sensors"]!, 2, 3);
    }

    [Fact]
    public async Task An_unknown_kind_is_refused()
    {
        Finished hunt = await Wsnemu("hunt --set hunt.kinds=[meteor]");
        Assert.Equal(2, hunt.Code);
        Assert.Contains("hunt.kinds must list one or more of crash, drain", hunt.Error);
    }

    /// <summary>Hunts, and checks that both saved scenarios fail just as the hunt says.</summary>
    private async Task<JsonNode> Shrunk(string arguments, params string[] more)
    {
        JsonNode result = (await Wsnemu($"{arguments} --json --out hunt", more)).Json(code: 1);
        foreach (string name in (string[])["failure", "minimal"])
        {
            Assert.True(
                JsonNode.DeepEquals(
                    result[name]!["violation"],
                    (await Wsnemu($"run hunt/{name}.yaml --json")).Json(code: 1)["violations"]![0]
                )
            );
        }

        return result["minimal"]!;
    }
}
