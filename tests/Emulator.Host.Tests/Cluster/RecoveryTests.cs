using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Emulator.Host.Tests.Cluster;

[Collection(nameof(SerialClusterTests))]
public class RecoveryTests : ClusterWorkspace
{
    [UnixFact]
    public async Task Workers_killed_in_set_up_in_an_election_and_late_change_nothing()
    {
        RunningCommand run = Start($"{Mebs} --workers 4 {Timeout} --out split");
        await UntilLogged("split", "Placing");
        int[] workers = LocalWorkerIds("split");

        RunningCommand.Signal(workers[0], "KILL");
        await UntilLogged("split", "Placing", times: 2);
        await Until(() => Read("split/run.log").Split("Placing")[^1].Contains("The regions are ready"));
        RunningCommand.Signal(workers[1], "KILL");
        await UntilLogged("split", "carries broadcast", times: 2);
        RunningCommand.Signal(workers[2], "KILL");

        Finished end = await run.Finish();
        Assert.Equal((3, 1, 3), (Recoveries(end.Json()), Workers(end.Json()), Count(end.Error, "Lost worker")));
        await AssertSameAsAlone(Mebs, "split");
    }

    [UnixFact]
    public async Task Workers_that_are_stopped_and_continued_again_and_again_change_nothing()
    {
        RunningCommand run = Start($"{Mebs} --workers 2 {Timeout} --out split");
        await UntilLogged("split", "carries broadcast");
        int[] workers = LocalWorkerIds("split");

        // Each is continued while the run is going on without it, and is the one left when the other is stopped.
        for (int round = 0; round < 3; round++)
        {
            RunningCommand.Signal(workers[round % 2], "STOP");
            await UntilLogged("split", "Recovery {Recovery}", round + 1);
            RunningCommand.Signal(workers[round % 2], "CONT");
        }

        Finished end = await run.Finish();
        Assert.Equal(3, Recoveries(end.Json()));
        Assert.Contains("silent for longer than the failure timeout", end.Error);
        await AssertSameAsAlone(Mebs, "split");
    }

    [UnixFact]
    public async Task A_recovery_repeats_faults_and_movement_without_reporting_them_again()
    {
        File.Copy(Path.Combine(Repository, "config", "scenarios", "everything.yaml"), PathOf("everything.yaml"));
        const string Everything =
            "run everything.yaml --set energy.initial=1 --set traffic.broadcasts=60 --trace --json";
        RunningCommand run = Start($"{Everything} --workers 2 --out split");
        await Until(() => Read("split/frames.csv").Length > 200_000);

        RunningCommand.Signal(LocalWorkerIds("split")[1], "KILL");

        Assert.Equal(1, Recoveries((await run.Finish()).Json()));
        await AssertSameAsAlone(Everything, "split");
    }

    [UnixFact]
    public async Task A_pause_of_the_whole_cluster_evicts_nobody()
    {
        RunningCommand run = Start($"{Mebs} --workers 2 {Timeout} --out split");
        await UntilLogged("split", "carries broadcast");
        int[] all = [run.Id, .. LocalWorkerIds("split")];

        Array.ForEach(all, process => RunningCommand.Signal(process, "STOP"));
        await Task.Delay(TimeSpan.FromSeconds(8));
        Array.ForEach(all, process => RunningCommand.Signal(process, "CONT"));

        Assert.Equal(0, Recoveries((await run.Finish()).Json()));
    }

    [UnixFact]
    public async Task With_no_worker_left_it_waits_the_stated_time_and_exits_3_with_the_results_so_far()
    {
        RunningCommand run = Start(
            "run --set energy.initial=1e9 --listen 127.0.0.1:0 --expect 1 --key key --wait 1s --out split --json"
        );
        RunningCommand worker = Start($"worker --join {await AddressOf(run)} --key key");
        await Until(() => Read("split/broadcasts.csv").Length > 1000);

        worker.Signal("KILL");

        Finished end = await run.Finish();
        JsonNode result = end.Json(code: 3);
        Assert.Contains("No worker is left. Waiting 1 s", end.Error);
        Assert.Equal(
            ("interrupted", Rows("split/broadcasts.csv").Length),
            ((string?)result["ended"], (int)result["broadcasts"]!["sent"]!)
        );
        Assert.True((bool)(await Json("replay split"))["matches"]!);
    }

    [UnixFact]
    public async Task A_killed_coordinator_leaves_no_orphans()
    {
        RunningCommand run = Start("run --set energy.initial=1e9 --workers 2 --out split");
        await UntilLogged("split", "The regions are ready");
        int[] workers = LocalWorkerIds("split");
        Assert.Equal([true, true], workers.Select(IsRunning));

        run.Signal("KILL");

        await Until(() => !workers.Any(IsRunning));
    }

    [UnixFact]
    public async Task An_interrupt_ends_a_run_on_workers_in_good_order()
    {
        RunningCommand run = Start("run --set energy.initial=1e9 --workers 2 --out split --json");
        await UntilLogged("split", "carries broadcast");

        // A terminal sends Ctrl-C to the workers too.
        Array.ForEach(LocalWorkerIds("split"), worker => RunningCommand.Signal(worker, "INT"));
        run.Signal("TERM");

        Assert.Equal(0, Recoveries((await run.Finish()).Json(code: 130)));
        Assert.NotEqual("", Rows("split/sensors.csv")[1][4]);
        Assert.DoesNotContain(LocalWorkerIds("split"), IsRunning);
    }

    /// <summary>A process that has ended but that nobody has waited for shows as a zombie.</summary>
    private static bool IsRunning(int process)
    {
        using var ps = Process.Start(
            new ProcessStartInfo("ps", ["-o", "stat=", "-p", $"{process}"]) { RedirectStandardOutput = true }
        )!;
        return ps.StandardOutput.ReadToEnd().Trim() is [not 'Z', ..];
    }
}
