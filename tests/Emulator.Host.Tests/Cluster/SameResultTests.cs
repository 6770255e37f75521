using System.Text.Json.Nodes;

namespace Emulator.Host.Tests.Cluster;

[Collection(nameof(SerialClusterTests))]
public class SameResultTests : ClusterWorkspace
{
    [Fact]
    public async Task Mebs_gives_the_same_files_alone_and_on_two_and_three_workers()
    {
        JsonNode two = (await Wsnemu($"{Mebs} --workers 2 --threads 2 --out two")).Json();
        JsonNode three = (await Wsnemu($"{Mebs} --workers 3 --out three")).Json();

        await AssertSameAsAlone(Mebs, "two");
        await AssertSameAsAlone(Mebs, "three");
        Assert.Equal(
            (2, 4, 3, 0),
            (Workers(two), (int)two["execution"]!["threads"]!, Workers(three), Recoveries(three))
        );
        Assert.InRange((int)three["backbone"]!["builds"]!, 3, 99);
        Assert.Equal(5000, three["execution"]!["per_worker"]!.AsArray().Sum(worker => (int)worker!["sensors"]!));
        Assert.Contains("akka.ssl.tcp://", Read("three/run.log"));
    }

    [Fact]
    public async Task A_protocol_that_compares_frames_by_reference_gives_one_result_on_any_split()
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Misbehaving.dll"), PathOf("sets.dll"));
        const string Run =
            "run --assembly sets.dll --set protocol.bug=compare-arrays --set topology.nodes=11 "
            + "--set topology.range=300 --set traffic.broadcasts=1 --set checks.progress=false --json";

        JsonNode alone = (await Wsnemu($"{Run} --out alone")).Json();
        JsonNode split = (await Wsnemu($"{Run} --workers 2 --out split")).Json();

        Assert.Equal("""{"new":20}""", alone["counters"]!.ToJsonString());
        Assert.Equal("""{"new":20}""", split["counters"]!.ToJsonString());
    }

    [Fact]
    public async Task A_batch_of_over_a_megabyte_crosses_in_chunks()
    {
        // Every sensor of a clique repeats 1,000 broadcasts within one window.
        const string Dense =
            "run --protocol flooding --set topology.nodes=110 --set topology.range=300 --set energy.initial=1e9 "
            + "--set traffic.broadcasts=1000 --set traffic.interval=1us --set radio.latency=2ms --set "
            + "traffic.deadline=1s --json";

        JsonNode result = (await Wsnemu($"{Dense} --workers 2 --out split")).Json();

        Assert.All(result["execution"]!["per_worker"]!.AsArray(), worker =>
            Assert.InRange((int)worker!["largest_batch_bytes"]!, 1 << 20, int.MaxValue)
        );
        Assert.Equal(1000, (int)result["broadcasts"]!["complete"]!);
        await AssertSameAsAlone(Dense, "split");
    }

    [Fact]
    public async Task Shadowing_csma_movement_and_every_fault_give_one_result_on_any_split()
    {
        File.Copy(Path.Combine(Repository, "config", "scenarios", "everything.yaml"), PathOf("everything.yaml"));
        const string Everything = "run everything.yaml --trace --json";

        JsonNode result = (await Wsnemu($"{Everything} --threads 7 --out threads")).Json();
        (await Wsnemu($"{Everything} --workers 2 --out workers")).Json();

        await AssertSameAsAlone(Everything, "threads");
        await AssertSameAsAlone(Everything, "workers");
        Assert.Equal(10, Count(Read("alone/events.jsonl"), "\"event\":\"fault\""));
        Assert.All(["lost", "collided", "dropped"], fate =>
            Assert.InRange((int)result["frames"]!["data"]![fate]!, 1, int.MaxValue)
        );
        Assert.True((bool)(await Json("replay alone"))["matches"]!);
    }

    [Fact]
    public async Task Sinr_fading_movement_faults_acks_and_lpl_give_one_result_on_any_split()
    {
        Write(
            "radio.yaml",
            """
            topology: {nodes: 40, width: 90, height: 90}
            radio: {model: sinr, mac: lpl, fading_db: 3, fading_time: 40s}
            energy: {model: cc2420}
            protocol: {name: ctp}
            traffic: {pattern: collect, interval: 60s, broadcasts: 4}
            mobility: {model: waypoint, speed: 0.5, step: 5s}
            checks: {twin: false}
            faults:
              - {at: 70s, crash: {fraction: 0.2}, for: 50s}
              - {at: 130s, jam: {x: 20, y: 20, radius: 15}, for: 30s}
              - {at: 180s, duplicate: 0.2, for: 30s}
            """
        );
        const string Run = "run radio.yaml --json";

        JsonNode result = (await Wsnemu($"{Run} --threads 3 --out threads")).Json();
        (await Wsnemu($"{Run} --workers 2 --out workers")).Json();

        await AssertSameAsAlone(Run, "threads");
        await AssertSameAsAlone(Run, "workers");
        Assert.InRange((int)result["frames"]!["by_kind"]!["mac-ack"]!["heard"]!, 100, int.MaxValue);
    }

    [Fact]
    public async Task A_traced_run_crosses_machines_and_the_summary_shows_each_worker()
    {
        const string Traced =
            "run --set traffic.broadcasts=3 --set protocol.threshold=0.999 --set protocol.reorder=energy --trace";

        Finished run = await Wsnemu($"{Traced} --workers 2 --out split");

        Assert.Equal((0, "", 2), (run.Code, run.Error, Count(run.Output, "sensors and waited")));
        await AssertSameAsAlone($"{Traced} --json", "split");
    }
}
