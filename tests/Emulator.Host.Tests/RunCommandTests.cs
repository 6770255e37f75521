using System.Globalization;
using System.Text.Json.Nodes;

namespace Emulator.Host.Tests;

public class RunCommandTests : Workspace
{
    private const string Small =
        "run --set topology.nodes=60 --set topology.width=90 --set topology.height=90 --set energy.initial=100";

    [Fact]
    public async Task With_no_arguments_it_prints_a_summary_and_makes_a_folder_under_runs()
    {
        Finished run = await Wsnemu("run");

        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.StartsWith("mebs on 300 sensors", run.Output);
        string folder = Assert.Single(Directory.GetDirectories(PathOf("runs")));
        Assert.Equal(
            [
                "backbones.jsonl",
                "broadcasts.csv",
                "events.jsonl",
                "report.html",
                "result.json",
                "run.log",
                "scenario.yaml",
                "sensors.csv",
                "timeline.json.gz",
            ],
            Directory.GetFiles(folder).Select(Path.GetFileName).Order()
        );
        Assert.Contains(File.ReadLines(Path.Combine(folder, "run.log")), line =>
            JsonNode.Parse(line)!["ActorPath"] is not null
        );

        // Users publish digests. If this one changes, so does every released folder's replay.
        Assert.Contains("67b46c8e379b855d", run.Output);
    }

    [Fact]
    public async Task Result_files_are_the_same_on_1_2_and_7_threads_and_agree_with_each_other()
    {
        JsonNode result = await Json($"{Small} --trace --threads 1 --out one");
        Assert.Equal(2, (int)(await Json($"{Small} --trace --threads 2 --out two"))["execution"]!["threads"]!);
        await Json($"{Small} --trace --threads 7 --out seven");

        AssertSameResults("one", "two");
        AssertSameResults("one", "seven");
        Assert.True(JsonNode.DeepEquals(result, JsonNode.Parse(Read("one/result.json"))));
        Assert.NotEqual((string?)result["digest"], (string?)(await Json($"{Small} --seed 2"))["digest"]);

        var sensors = Rows("one/sensors.csv")
            .ToDictionary(
                row => row[0],
                row => row.Select(cell => cell == "" ? 0 : decimal.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
            );
        string[][] frames = Rows("one/frames.csv");
        Assert.All(frames, row =>
            Assert.InRange(
                double.Hypot(
                    (double)(sensors[row[1]][1] - sensors[row[2]][1]),
                    (double)(sensors[row[1]][2] - sensors[row[2]][2])
                ),
                0,
                35
            )
        );
        Assert.Equal(
            (int)result["frames"]!["data"]!["heard"]! + (int)result["frames"]!["control"]!["heard"]!,
            frames.Length
        );
        Assert.Equal(
            (decimal)result["energy"]!["initial"]!,
            (decimal)result["energy"]!["spent"]! + sensors.Values.Sum(row => row[4])
        );
        Assert.Equal((decimal)result["frames"]!["data"]!["sent"]!, sensors.Values.Sum(row => row[6]));
        Assert.Equal((int)result["broadcasts"]!["sent"]!, Rows("one/broadcasts.csv").Length);
        Assert.Equal((int)result["backbone"]!["builds"]!, Read("one/backbones.jsonl").Count('\n'));
    }

    [DataTheory]
    [InlineData("intel-lab.txt", 10, 54, 221, 12, 488)]
    [InlineData("iotlab-grenoble.csv", 3, 250, 3399, 22, 672)]
    [InlineData("iotlab-strasbourg.csv", 2, 240, 2488, 21, 737)]
    public async Task Real_deployments_give_their_known_metrics(
        string file,
        int range,
        int nodes,
        int links,
        int relays,
        int partition
    )
    {
        JsonNode result = await Json(
            $"run --range {range} --set protocol.reorder=degree --topology",
            Path.Combine(DataTheoryAttribute.Folder!, "positions", file)
        );

        Assert.Equal((nodes, links), ((int)result["topology"]!["nodes"]!, (int)result["topology"]!["links"]!));
        Assert.Equal(
            (200, partition, partition),
            (
                (int)result["lifetime"]!["first_death"]!,
                (int)result["lifetime"]!["partition"]!,
                (int)result["broadcasts"]!["complete"]!
            )
        );
        Assert.Equal(relays, result["backbone"]!["first"]!.AsArray().Count);
        if (file == "intel-lab.txt")
            Assert.Equal("1 4 6 7 13 14 23 29 35 40 45 48", string.Join(' ', result["backbone"]!["first"]!.AsArray()));
    }

    [Theory]
    [InlineData("run absent.yaml", "absent.yaml: no such file")]
    [InlineData("run --topology absent.csv --range 1", "absent.csv: no such file")]
    [InlineData(
        "run typo.yaml",
        "typo.yaml:3: unknown key \"topology.rnage\". The nearest known key is topology.range."
    )]
    [InlineData("run --range -5", "--range -5: topology.range must be above 0, not -5.")]
    [InlineData("run --topology twice.txt --range 1", "twice.txt:3: duplicate id \"a\", first used on line 1.")]
    [InlineData("run --topology word.csv --range 1", "word.csv:3: y is \"north\", which is not a number.")]
    [InlineData("run --out full", "--out full: this folder already holds files")]
    [InlineData("run --thraeds 2", "unknown option --thraeds. The nearest is --threads.")]
    [InlineData("run --threads 0", "--threads 0: give a whole number")]
    [InlineData("run --dispatcher fast", "--dispatcher fast: give inline or standard.")]
    [InlineData("run --seed", "'--seed'")]
    [InlineData("rnu", "unknown command \"rnu\"")]
    [InlineData("plan", "Give --algorithm with emcds, mebs, ")]
    [InlineData("replay full", "there is no result.json here")]
    [InlineData("init scenario typo.yaml", "typo.yaml: this exists already")]
    public async Task Bad_input_exits_2_with_one_message_and_changes_nothing(string arguments, string message)
    {
        Write("typo.yaml", "seed: 2\ntopology:\n  rnage: 10\n");
        Write("twice.txt", "a 0 0\nb 1 0\na 2 0\n");
        Write("word.csv", "id,x,y\n1,0,0\n2,1,north\n");
        Write("full/thesis.tex", "precious");
        string[] before = Snapshot();

        Finished run = await Wsnemu(arguments);

        Assert.Equal((2, ""), (run.Code, run.Output));
        Assert.Contains(message, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        Assert.Equal(before, Snapshot());

        string[] Snapshot() =>
            [
                .. Directory
                    .GetFileSystemEntries(Folder, "*", SearchOption.AllDirectories)
                    .Order()
                    .Select(path => path + Read(path)),
            ];
    }

    [Fact]
    public async Task A_violation_exits_1_and_the_summary_says_why()
    {
        Finished run = await Wsnemu("run --set traffic.interval=1us");

        Assert.Equal(1, run.Code);
        Assert.Contains("Violation of progress", run.Output);
        Assert.Contains("has not settled", run.Output);
    }

    [Fact]
    public async Task A_folder_that_cannot_be_made_exits_3()
    {
        Write("file", "");
        Finished run = await Wsnemu("run --out file/results");
        Assert.Equal(3, run.Code);
        Assert.StartsWith("wsnemu: the disk failed", run.Error);
    }

    [UnixFact]
    public async Task An_interrupt_leaves_a_readable_folder_that_replays()
    {
        // SIGTERM takes the same path as Ctrl-C, which a test runner started in the background would have ignored.
        RunningCommand run = Start("run --set energy.initial=1e9 --threads 2 --out stopped --json");
        await Until(() => Read("stopped/broadcasts.csv").Length > 1000);

        run.Signal("TERM");

        JsonNode result = (await run.Finish()).Json(code: 130);
        Assert.Equal("interrupted", (string?)JsonNode.Parse(Read("stopped/result.json"))!["ended"]);
        Assert.Equal((int)result["broadcasts"]!["sent"]!, Rows("stopped/broadcasts.csv").Length);
        Assert.Equal(300, Rows("stopped/sensors.csv").Length);
        Assert.True((bool)(await Json("replay stopped"))["matches"]!);
    }

    [Fact]
    public async Task A_folder_replays_without_its_original_inputs_and_notices_a_change()
    {
        Write("site/sensors.csv", "id,x,y\n=1+1,0,0\n007,1,0\n\"a,b\",2,0\n");
        Write("site/scenario.yaml", "topology: {file: sensors.csv, range: 1, source: 007}\n");
        Assert.Equal("007", (string?)(await Json("run site/scenario.yaml --out first"))["topology"]!["source"]);
        Assert.Contains("\n'=1+1,0,0,0,", Read("first/sensors.csv"));
        Directory.Delete(PathOf("site"), recursive: true);
        Directory.Move(PathOf("first"), PathOf("moved"));

        Assert.Equal(0, (await Wsnemu("replay moved --threads 3")).Code);

        Write("moved/result.json", Read("moved/result.json").Replace("\"partition\": 1000", "\"partition\": 1001"));
        Assert.Equal("lifetime", (string?)(await Wsnemu("replay moved --json")).Json(code: 1)["difference"]);

        Write("moved/scenario.yaml", Read("moved/scenario.yaml").Replace("receive: 1", "receive: 2"));
        Write(
            "moved/result.json",
            Read("moved/result.json").Replace("\"tool_version\": \"", "\"tool_version\": \"0.0.0-")
        );
        Finished changed = await Wsnemu("replay moved");
        Assert.Equal(1, changed.Code);
        Assert.Contains("differs", changed.Output);
        Assert.Contains("was written by wsnemu 0.0.0-", changed.Error);
    }
}
