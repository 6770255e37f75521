using System.Text.Json.Nodes;

namespace Emulator.Host.Tests;

public class WhyCommandTests : Workspace
{
    /// <summary>A line a-b-c-d, and a detour from a by p and q to c.</summary>
    private const string Ring = "from,to\na,b\nb,c\nc,d\na,p\np,q\nq,c\n";
    private const string Line = "id,x,y\na,0,0\nb,10,0\nc,20,0\nd,30,0\n";

    /// <summary>b and x both hear a, and are hidden from each other.</summary>
    private const string Diamond = "from,to\na,b\na,x\nb,c\nx,c\nc,d\n";

    [Theory]
    [InlineData("never-sent", "a", 1, Line, "faults: [{at: 15s, crash: [a], for: 30s}]")]
    [InlineData("down", "d", 1, Line, "faults: [{at: 20.0015s, crash: [d], for: 30s}]")]
    [InlineData("down", "d", 1, Line, "faults: [{at: 0s, join: [d], after: 25s}]")]
    [InlineData("down", "b", 1, Ring, "protocol: {name: static, relays: [b, c]}\nfaults: [{at: 15s, crash: [b]}]")]
    [InlineData("unreachable", "b", 1, Line, "faults: [{at: 15s, crash: [b]}]")]
    [InlineData("unreachable", "b", 1, Line, "faults: [{at: 15s, drain: [b], amount: 1000000}]")]
    [InlineData("unreachable", "b c", 1, Line, "faults: [{at: 15s, cut: [[b, c]]}]")]
    [InlineData("not-forwarded", "b x", null, Diamond, "protocol: {name: gossip, p: 0}")]
    [InlineData("dropped", "b", 1, Line, "faults: [{at: 15s, mute: [b]}]")]
    [InlineData("lost", "b c", 1, Line, "faults: [{at: 15s, jam: {x: 20, y: 0, radius: 1}}]")]
    [InlineData("collided", "b c x", null, Diamond, "radio: {mac: aloha}")]
    [InlineData("late", "d", 1, Line, "faults: [{at: 15s, delay: 4s}]")]
    public async Task A_planted_cause_is_named(string cause, string sensors, int? fault, string topology, string keys)
    {
        await Run(topology, keys);

        JsonNode answer = await Json("why run --sensor d --broadcast 2");

        Assert.Equal(
            (false, cause, fault),
            ((bool)answer["delivered"]!, (string?)answer["cause"], (int?)answer["fault"])
        );
        Assert.Equal(sensors, string.Join(' ', answer["sensors"]!.AsArray()));
        Assert.InRange((double)answer["time_s"]!, 20, 33);
    }

    [Fact]
    public async Task The_answers_are_plain_lines_and_the_causes_of_a_run_add_up()
    {
        await Run(Line, "faults: [{at: 15s, mute: [b], for: 10s}, {at: 25s, cut: [[c, d]]}]");

        Assert.Equal(
            """
            d missed broadcast 2.
            c, 1 hop before it, never had it: b dropped the frame at 20.001 s, because it was muted.
            See fault 1 (mute), which began at 15 s.
            It came by a > b, and would have gone on to c > d.

            """,
            (await Wsnemu("why run --sensor d --broadcast 2")).Output.ReplaceLineEndings("\n")
        );
        Assert.StartsWith(
            "d got broadcast 1 from c at 10.003 s, after 3 hops and 3 ms.",
            (await Wsnemu("why run --sensor d --broadcast 1")).Output
        );
        JsonNode all = await Json("why run");
        Assert.Equal(5, (int)all["misses"]!);
        Assert.Equal(
            ["unreachable 3", "dropped 2"],
            all["causes"]!.AsArray().Select(c => $"{c!["cause"]} {c["count"]}")
        );
        Assert.Contains("unreachable: 3 (75%)", (await Wsnemu("why run --sensor d")).Output);
    }

    [Fact]
    public async Task It_says_so_if_the_run_does_not_repeat_and_refuses_what_the_run_does_not_have()
    {
        await Run(Line, "seed: 1");
        Assert.Contains("The nearest is \"d\"", (await Wsnemu("why run --sensor dd")).Error);
        Assert.Contains("from 1 to 5", (await Wsnemu("why run --broadcast 6")).Error);

        Write(
            "run/scenario.yaml",
            Read("run/scenario.yaml").Replace("latency: 1ms", "latency: 2ms", StringComparison.Ordinal)
        );
        Finished whole = await Wsnemu("why run --json");
        Assert.False((bool)whole.Json(code: 1)["matches"]!);
        Assert.Contains("The run did not repeat itself: its digest is", whole.Error);

        // A run that seems to have been slow is stopped early, and compared by its rows.
        JsonNode result = JsonNode.Parse(Read("run/result.json"))!;
        result["execution"]!["run_s"] = 1000;
        Write("run/result.json", result.ToJsonString());
        Finished early = await Wsnemu("why run --sensor d --broadcast 1 --json");
        Assert.Equal("broadcasts", (string?)early.Json(code: 1)["compared"]);
        Assert.Contains("broadcast 1 is not as in broadcasts.csv", early.Error);
    }

    [Fact]
    public async Task It_reads_a_folder_of_the_first_release()
    {
        string folder = Path.Combine(Repository, "tests", "released", "0.1.0", "run");

        Finished why = await Wsnemu("why --json", folder);

        // Its backbone is on lossy links, where results have changed.
        Assert.NotEmpty(why.Json(code: 1)["causes"]!.AsArray());
        Assert.Contains("which results have changed since 0.1.0", why.Error);
    }

    private async Task Run(string topology, string keys)
    {
        Write("network.csv", topology);
        string range = topology == Line ? ", range: 10" : "";
        string protocol = keys.StartsWith("protocol", StringComparison.Ordinal) ? "" : "protocol: {name: flooding}";
        Write(
            "s.yaml",
            $"topology: {{file: network.csv, source: a{range}}}\n"
                + $"traffic: {{broadcasts: 5, deadline: 10s}}\n{protocol}\n{keys}\n"
        );
        Finished run = await Wsnemu("run s.yaml --no-report --out run");
        Assert.True(run.Code <= 1, run.Error);
    }
}
