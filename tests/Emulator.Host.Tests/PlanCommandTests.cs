using System.Text.Json.Nodes;

namespace Emulator.Host.Tests;

public class PlanCommandTests : Workspace
{
    public PlanCommandTests() => Write("path.txt", "5 4\n1 2\n2 3\n3 4\n4 9\n");

    [Fact]
    public async Task An_unrooted_backbone_of_an_edge_list_does_without_the_source()
    {
        JsonNode plan = await Json("plan --algorithm local-search --topology path.txt --set planner.rooted=false");

        Assert.Equal("""{"algorithm":"local-search","relays":["2","3","4"],"size":3,"cost":12}""", plan.ToJsonString());
    }

    [Fact]
    public async Task The_bound_is_one_number() =>
        Assert.Equal(
            """{"first_death_bound":200}""",
            (await Json("plan --algorithm bound --topology path.txt")).ToJsonString()
        );

    [Theory]
    [InlineData("--algorithm ruin", "ruan")]
    [InlineData("--algorithm local-search --set planner.budget=-1", "planner.budget")]
    [InlineData("--algorithm mebs --set planner.rooted=false", "planner.rooted")]
    public async Task What_cannot_be_planned_is_bad_input(string options, string named)
    {
        Finished plan = await Wsnemu($"plan --topology path.txt {options}");

        Assert.Equal((2, ""), (plan.Code, plan.Output));
        Assert.Contains(named, plan.Error);
    }

    [DataTheory]
    [InlineData("ieee_118_bus.txt", 43)]
    [InlineData("v200_d10.dat", 16)]
    public async Task Local_search_reaches_the_best_known_size(string file, int size)
    {
        JsonNode plan = await Json(
            "plan --algorithm local-search --set planner.rooted=false --set planner.budget=30 --topology",
            Path.Combine(DataTheoryAttribute.Folder!, "mcds", file)
        );

        Assert.Equal(size, (int)plan["size"]!);
    }
}
