using System.Text.Json.Nodes;
using Emulator.Host.Files;

namespace Emulator.Host.Tests;

public class KilledRunTests : Workspace
{
    private const string Small = "run --set topology.nodes=30 --set topology.width=60 --set topology.height=60 --trace";

    [Fact]
    public void Rows_reach_the_file_only_whole()
    {
        string row = new('é', 1000);
        using var writer = new RowWriter(PathOf("rows"));

        for (int i = 0; i < 100; i++)
            writer.WriteLine(row);

        Assert.Equal([row, ""], Read("rows").Split('\n').Distinct());
        writer.Flush();
        Assert.Equal(100, Read("rows").Count('\n'));
    }

    [UnixFact]
    public async Task A_killed_run_has_flushed_its_rows_up_to_the_last_horizon()
    {
        RunningCommand run = Start("run --set energy.initial=1e9 --out killed");
        await Until(() => Read("killed/broadcasts.csv").Count('\n') > 5);

        run.Signal("KILL");
        await run.Finish();

        // The one backbone is far smaller than a buffer, so only a flush can have written it.
        Assert.NotEmpty(JsonNode.Parse(Read("killed/backbones.jsonl"))!["relays"]!.AsArray());
        Assert.All(["broadcasts.csv", "sensors.csv", "backbones.jsonl"], file =>
            Assert.EndsWith("\n", Read($"killed/{file}"))
        );
        (await Wsnemu("replay killed")).AssertRefused("To finish it into a new folder, add --out DIR.");
    }

    [Fact]
    public async Task Replay_finishes_a_killed_folder_into_a_new_one_and_checks_the_rows_that_it_has()
    {
        await Json($"{Small} --set energy.initial=50 --out whole");
        Write("killed/scenario.yaml", Read("whole/scenario.yaml"));
        foreach (string file in (string[])["broadcasts.csv", "frames.csv", "events.jsonl", "backbones.jsonl"])
            Write($"killed/{file}", Read($"whole/{file}")[..(Read($"whole/{file}").Length / 2)]);

        JsonNode replay = await Json("replay killed --threads 2 --out finished");

        Assert.Equal((true, null), ((bool)replay["matches"]!, (string?)replay["recorded_digest"]));
        AssertSameResults("whole", "finished");
        Assert.Equal(5, Directory.GetFiles(PathOf("killed")).Length);

        Write("killed/frames.csv", Read("killed/frames.csv") + "?");
        Finished changed = await Wsnemu("replay killed --out changed");
        Assert.Equal(1, changed.Code);
        Assert.Contains("differs from the rows that the killed run had written to frames.csv", changed.Output);
        (await Wsnemu("replay killed --out whole")).AssertRefused("this folder already holds files");
    }
}
