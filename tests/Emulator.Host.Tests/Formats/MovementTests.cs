using System.Text.Json.Nodes;
using Emulator.Coordinator.Mobility;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Formats.Scenarios;

namespace Emulator.Host.Tests.Formats;

public class MovementTests : TopologyWorkspace
{
    private const string Range = "topology.range=50";
    private const string Flood = "run --protocol flooding --range 50 --set energy.initial=100000";
    private const string TwoNodes = "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$node_(1) set X_ 10\n$node_(1) set Y_ 0\n";

    [Theory]
    [InlineData("$ns_ at 2 \"$node_(1) setdest 110 0 5\"", 50, 0, 0)]
    [InlineData("$ns_ at 2 {$node_(1) setdest 1.1e2 0 5}; # east", 50, 0, 0)]
    [InlineData("$ns_ at 2 \"$node_(1) set Y_ -7\"", 10, -7, 0)]
    [InlineData("$ns_ at 2 \"$node_(1) set Z_ 3\"", 10, 0, 3)]
    [InlineData("$ns_ at 11 \"$node_(1) set X_ 99\"", 10, 0, 0)]
    [InlineData("$ns_ at 4 \"$node_(1) set Y_ 1\"\n$ns_ at 2 \"$node_(1) setdest 110 0 5\"", 20, 1, 0)]
    [InlineData("$ns_ at 2 \"$node_(1) setdest 110 0 5\"\n$ns_ at 4 \"$node_(1) setdest 0 0 0\"", 20, 0, 0)]
    [InlineData("$ns_ at 2 \"$node_(1) setdest 110 0 5\"\n$node_(1) set X_ 20", 60, 0, 0)]
    public void An_ns2_statement_puts_the_node_here_after_10_s(string statements, double x, double y, double z) =>
        Assert.Equal(new Position(x, y, z), SecondSensorAt(10, Load(TwoNodes + statements, Range)));

    [Theory]
    [InlineData("0.0 0.0 0.0\n0.0 10.0 0.0 5.0 10.0 0.0 15.0 30.0 40.0\n", 20, 20, 0)]
    [InlineData("0.0 0.0 0.0\n0.0 10.0 0.0 5.0 1.5E1 2.0\n", 15, 2, 0)]
    [InlineData("#3D\n0.0 0.0 0.0 0.0\n0.0 10.0 0.0 2.0 20.0 10.0 0.0 22.0\n", 10, 0, 12)]
    public void BonnMotion_puts_the_node_here_after_10_s(string text, double x, double y, double z)
    {
        LoadedScenario loaded = Load(Gzip(System.Text.Encoding.UTF8.GetBytes(text)), Range);

        Assert.Equal(["0", "1"], loaded.Network.Deployment.Ids);
        Assert.Equal(new Position(x, y, z), SecondSensorAt(10, loaded));
    }

    [Theory]
    [InlineData("0.0 0.0 0.0\n0.0 1.0 1.0 5.0 2.0\n", "in:2: this line has 5 numbers")]
    [InlineData("0.0 0.0 0.0\n0.0 1.0 1.0 5.0 2.0 2.0 4.0 3.0 3.0\n", "in:2: a waypoint at 4 s follows one at 5 s")]
    [InlineData(TwoNodes + "$ns_ at 1 \"$node_(1) setdest 1 2 3 4\"", "in:5: this setdest has four numbers")]
    [InlineData(TwoNodes + "$ns_ at -1 \"$node_(1) set X_ 1\"", "in:5: \"-1\" is not a number from 0")]
    public void A_wrong_line_is_named(string text, string message) => AssertRefused(text, message, Range);

    [Fact]
    public void A_file_of_Coojas_plugin_can_give_the_sensors()
    {
        LoadedScenario loaded = Load("0 0 0 0\n1 0 10 0\n1 5 20 3\n0 60 0 0\n", Range, $"mobility.file={PathOf("in")}");

        Assert.Equal(new Position(20, 3), SecondSensorAt(10, loaded));
    }

    [Fact]
    public void A_scenario_can_keep_the_sensors_still_or_move_them_its_own_way()
    {
        string text = File.ReadAllText(Fixture("timed-set.tcl"));
        const string Still = "topology.follow_movement=false";

        Assert.Null(Load(text, Range, Still, "mobility.step=2s").Scenario.Mobility);
        Assert.Contains("movement is ignored", Assert.Single(Load(text, Range, "mobility.speed=3").Warnings()));
        AssertRefused(text, "mobility.file moves the sensors", Range, Still, $"mobility.file={PathOf("in")}");
    }

    [Fact]
    public async Task A_plan_ignores_the_topology_files_movement_with_a_warning()
    {
        Finished plan = await Wsnemu("plan --algorithm mebs --range 50 --json --topology", Fixture("timed-set.tcl"));

        Assert.NotNull(plan.Json()["lifetime"]);
        Assert.Contains("a plan is for a still network", plan.Error);
    }

    [Fact]
    public async Task A_sweep_sends_the_plugins_file_to_its_runs()
    {
        File.Copy(Fixture("mobility-plugin.csc"), PathOf("in.csc"));
        File.Copy(Fixture("moves.dat"), PathOf("moves.dat"));
        Write(
            "study.yaml",
            """
            scenario: {protocol: {name: flooding}, traffic: {broadcasts: 10}, topology: {file: in.csc}}
            seeds: 1
            vary: {topology.follow_movement: [true, false]}
            """
        );

        await Json("sweep study.yaml --out out");

        int complete = Array.IndexOf(Read("out/runs.csv").Split('\n')[0].Split(','), "broadcasts.complete");
        Assert.Equal(["2", "10"], Rows("out/runs.csv").Select(row => row[complete]));
    }

    [Fact]
    public async Task A_timed_set_makes_the_node_jump()
    {
        JsonNode survey = await Json("topology --range 50 --topology", Fixture("timed-set.tcl"));
        JsonNode result = await Json($"{Flood} --set traffic.broadcasts=10 --topology", Fixture("timed-set.tcl"));

        Assert.Equal((2, 1), ((int)survey["nodes"]!, (int)survey["links"]!));
        Assert.Equal(2, (int)result["broadcasts"]!["complete"]!);
    }

    [Theory]
    [InlineData("--threads 1")]
    [InlineData("--workers 2")]
    public async Task A_sensor_that_comes_within_reach_takes_part(string split)
    {
        JsonNode result = await Json(
            $"{Flood} {split} --set traffic.broadcasts=10 --out run --topology",
            Fixture("joins-later.tcl")
        );

        Assert.Equal((10, 10), ((int)result["broadcasts"]!["complete"]!, (int)result["lifetime"]!["served"]!));
        Assert.Equal((3, 0), ((int)result["topology"]!["nodes"]!, (int)result["topology"]!["unreachable"]!));
        Assert.Equal(30, (int)result["frames"]!["data"]!["sent"]!);
        Assert.Contains(
            """{"time_s":2,"broadcast":0,"event":"reconnected","sensors":["1"]}""",
            Read("run/events.jsonl")
        );
    }

    [Fact]
    public async Task A_sensor_that_never_comes_within_reach_is_named_and_never_served()
    {
        Write("in.tcl", TwoNodes + "$node_(2) set X_ 900\n$node_(2) set Y_ 0\n$ns_ at 0 \"$node_(2) setdest 800 0 1\"");

        JsonNode result = await Json($"{Flood} --set traffic.broadcasts=4 --topology in.tcl");

        Assert.Equal((0, 0), ((int)result["broadcasts"]!["complete"]!, (int)result["lifetime"]!["served"]!));
        Assert.Equal(0.5, (double)result["broadcasts"]!["delivery_ratio"]!);
        Assert.Null(result["lifetime"]!["partition"]);
        Assert.Contains("count as missing every broadcast: 2.", result["warnings"]!.ToJsonString());
    }

    [Theory]
    [InlineData("", 2)]
    [InlineData("$ns_ at 30 \"$node_(1) setdest 0 0 1\"\n$ns_ at 95 \"$node_(1) set X_ 90\"", 9)]
    public async Task An_open_ended_run_stops_once_the_source_is_alone_for_good(string more, int sent)
    {
        Write("in.tcl", $"{File.ReadAllText(Fixture("timed-set.tcl"))}\n{more}");

        JsonNode result = await Json($"{Flood} --topology in.tcl");

        Assert.Equal(sent, (int)result["broadcasts"]!["sent"]!);
        Assert.Contains("the source has no living neighbour", result["warnings"]!.ToJsonString());
    }

    private static Position SecondSensorAt(double seconds, LoadedScenario loaded) =>
        new Trajectory(loaded.Network.Deployment.Positions![1], loaded.Setup.Legs![1]).At(seconds);
}
