using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Emulator.Host.Tests.Cluster;

namespace Emulator.Host.Tests.Sweeps;

[Collection(nameof(SerialClusterTests))]
public partial class SweepRecoveryTests : SweepWorkspace
{
    private const int Runs = 120;

    [Fact]
    public async Task The_tables_are_the_same_on_one_thread_on_two_workers_and_after_kill_and_resume()
    {
        // The network is a file, so that it has to travel to the workers.
        Write(
            "motes.csv",
            "id,x,y\n" + string.Concat(Enumerable.Range(0, 64).Select(i => $"m{i},{i % 8 * 10},{i / 8 * 10}\n"))
        );
        Write(
            "study.yaml",
            $$$"""
            scenario: {topology: {file: motes.csv, range: 25, random_source: true}, energy: {initial: 200}}
            seeds: {{{Runs / 2}}}
            baseline: {protocol: {name: flooding}}
            vary: {protocol: [{name: flooding}, {name: mebs}]}
            """
        );
        await Json("sweep study.yaml --threads 1 --out alone");

        await LoseOneOfTwoWorkers();
        await KillAndResume();

        Assert.All(["workers", "resumed"], folder => AssertSameSweep("alone", folder));
    }

    [GeneratedRegex(@"Started runner process \{Process\}.*?""Process"":(\d+)")]
    private static partial Regex StartedRunner();

    private async Task LoseOneOfTwoWorkers()
    {
        RunningCommand sweep = Start($"sweep study.yaml --workers 2 {Timeout} --json --out workers");
        await Until(() => JournalLines("workers").Length >= 10);
        RunningCommand.Signal(LocalWorkerIds("workers")[0], "KILL");

        Finished finished = await sweep.Finish();

        Assert.Equal(Runs, (int)finished.Json()["runs"]!["finished"]!);
        Assert.Contains("Lost worker", finished.Error);
        Assert.Equal(Runs, JournalLines("workers").Length);
    }

    private async Task KillAndResume()
    {
        // A runner that is killed from outside is no fault of its run.
        RunningCommand sweep = Start("sweep study.yaml --threads 2 --out resumed");
        await Until(() => JournalLines("resumed").Length >= 5);
        RunningCommand.Signal(
            int.Parse(StartedRunner().Match(Read("resumed/run.log")).Groups[1].Value, CultureInfo.InvariantCulture),
            "KILL"
        );
        await UntilLogged("resumed", "Trying a run again");
        sweep.Signal("KILL");
        await sweep.Finish();
        string[] finished = JournalLines("resumed");
        File.AppendAllText(PathOf("resumed/journal.jsonl"), "{\"cell\":2,\"seed\":60,\"run\":{\"sta");

        JsonNode resumed = await Json("sweep study.yaml --resume --out resumed");

        Assert.InRange(finished.Length, 5, Runs - 1);
        Assert.Equal(
            (finished.Length, Runs),
            ((int)resumed["execution"]!["earlier_runs"]!, JournalLines("resumed").Length)
        );
        Assert.Equal(finished, JournalLines("resumed")[..finished.Length]);
    }
}
