using System.Text.Json.Nodes;

namespace Emulator.Host.Tests;

/// <summary>What the commands say of the cost of faults.</summary>
public class FaultCostTests : Workspace
{
    public FaultCostTests()
    {
        Write(
            "split.yaml",
            """
            topology: {nodes: 40, width: 80, height: 80, range: 30}
            protocol: {name: flooding}
            traffic: {broadcasts: 12}
            faults: [{at: 15s, split: {x: 40}, for: 60s}]
            """
        );
    }

    [Fact]
    public async Task The_summary_leads_with_what_a_split_cost_and_the_folder_replays()
    {
        string summary = (await Wsnemu("run split.yaml --out split")).Output.Split("Complete")[0];

        Assert.Contains("108 more deliveries missed and 0 more control frames than without faults", summary);
        Assert.Contains("18 sensors cut off for 6 broadcasts; recovered at 80.004 s", summary);
        Assert.Contains("The replay matches", (await Wsnemu("replay split")).Output);
    }

    [Fact]
    public async Task Workers_measure_the_same_extra_cost_as_two_separate_runs()
    {
        const string Run = "run split.yaml --protocol mebs --no-report";

        JsonNode paired = await Json($"{Run} --workers 2");
        JsonNode alone = await Json($"{Run} --set checks.twin=false");
        JsonNode without = await Json($"{Run} --set faults=[]");

        long frames = (long)alone["frames"]!["control"]!["sent"]! - (long)without["frames"]!["control"]!["sent"]!;
        Assert.True(frames > 0);
        Assert.Equal(frames, (long)paired["recovery"]![0]!["extra_control_frames"]!);
        Assert.Equal(
            ((string?)alone["digest"], 0),
            ((string?)paired["digest"], (int)paired["execution"]!["recoveries"]!)
        );
        Assert.Null(alone["recovery"]![0]!["extra_control_frames"]);
    }
}
