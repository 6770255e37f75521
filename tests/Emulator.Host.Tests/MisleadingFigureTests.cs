using System.Text.Json.Nodes;

namespace Emulator.Host.Tests;

/// <summary>Runs in which a careless count would give a plausible wrong figure.</summary>
public class MisleadingFigureTests : Workspace
{
    private const string Line = "run --topology line.csv --range 1 --protocol flooding";
    private const string Field =
        "run --set topology.nodes=60 --set topology.width=90 --set topology.height=90 --set traffic.broadcasts=10";

    public MisleadingFigureTests() => File.WriteAllText(PathOf("line.csv"), "x,y\n0,0\n1,0\n2,0\n3,0\n");

    [Theory]
    [InlineData(173, null)]
    [InlineData(177, 177)]
    public async Task A_death_long_after_the_last_broadcast_is_no_lifetime(int broadcasts, int? lifetime)
    {
        JsonNode result = await Json($"{Line} --set energy.model=cc2420 --set traffic.broadcasts={broadcasts}");

        Assert.Equal(
            (lifetime, lifetime),
            ((int?)result["lifetime"]!["first_death"], (int?)result["lifetime"]!["partition"])
        );
    }

    [Fact]
    public async Task Broadcasts_that_a_crashed_source_lost_are_missed()
    {
        JsonNode result = await Json(
            $"{Line} --set traffic.broadcasts=30",
            "--set",
            "faults=[{at: 95s, crash: ['1'], for: 60s}]"
        );

        Assert.Equal(
            (6, 5.0),
            ((int)result["recovery"]![0]!["broadcasts_missed"]!, (double)result["recovery"]![0]!["time_s"]!)
        );
        Assert.Contains("6 of the broadcasts had not left the source", result["warnings"]!.ToJsonString());
    }

    [Fact]
    public async Task A_broadcast_to_nobody_is_not_complete()
    {
        JsonNode result = await Json(
            $"{Line} --set traffic.broadcasts=30",
            "--set",
            "faults=[{at: 95s, crash: ['2', '3', '4']}]"
        );

        Assert.Equal(9, (int)result["broadcasts"]!["complete"]!);
    }

    [Theory]
    [InlineData("--set mobility.model=waypoint --set checks.delivery=1", "judged no broadcast")]
    [InlineData("--set radio.mac=csma", "each relay waits")]
    [InlineData("--set radio.mac=csma --protocol flooding", "count dropped frames as saved")]
    public async Task The_result_warns_of_what_its_figures_hide(string options, string warning) =>
        Assert.Contains(warning, (await Json($"{Field} {options}"))["warnings"]!.ToJsonString());

    [Theory]
    [InlineData("--set radio.mac=csma", "each relay waits")]
    [InlineData("--set topology.range_sd=3", "go one way only")]
    public async Task What_holds_for_an_elected_backbone_is_not_said_of_a_static_one(string options, string warning)
    {
        JsonNode[] results = await Task.WhenAll(
            Json($"{Field} {options} --protocol mebs"),
            Json($"{Field} {options} --protocol static")
        );

        Assert.Equal(
            [true, false],
            results.Select(result => result["warnings"]!.ToJsonString().Contains(warning, StringComparison.Ordinal))
        );
    }
}
