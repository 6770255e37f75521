using System.Text.Json.Nodes;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Processes;
using Emulator.Host.Sweeps.Tasks;

namespace Emulator.Host.Tests.Sweeps;

public class SweepSurvivalTests : SweepWorkspace
{
    public SweepSurvivalTests()
    {
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Misbehaving.dll"), PathOf("bad.dll"));
        Write(
            "study.yaml",
            """
            scenario:
              topology: {nodes: 3, width: 10, height: 10}
              traffic: {broadcasts: 1}
              protocol: {assembly: bad.dll}
            seeds: 1
            vary: {protocol.bug: [hang, throw, overflow, print]}
            """
        );
    }

    [Fact]
    public async Task A_sweep_outlives_a_protocol_that_hangs_throws_or_overflows_its_stack()
    {
        Finished sweep = await Wsnemu("sweep study.yaml --threads 2 --json --out out");

        var runs = Table("out/runs.csv");
        Assert.Equal(3, (int)sweep.Json(code: 1)["runs"]!["crashed"]!);
        Assert.Equal(["", "", "", "1"], runs.Select(run => run["broadcasts.sent"]));
        Assert.All(runs.Zip(["does not return from a handler", "InvalidOperationException", "Stack overflow"]), run =>
            Assert.Contains(run.Second, run.First["message"])
        );
    }

    [Fact]
    public async Task Resuming_tries_a_run_whose_process_died_again_but_not_one_that_threw()
    {
        Write("study.yaml", Read("study.yaml").Replace("hang, ", "", StringComparison.Ordinal));
        await Wsnemu("sweep study.yaml --out out");

        JsonNode resumed = (await Wsnemu("sweep study.yaml --resume --json --out out")).Json(code: 1);

        Assert.Equal([2], JournalLines("out")[3..].Select(line => (int)JsonNode.Parse(line)!["cell"]!));
        Assert.Equal(
            (2, 3, 2),
            (
                (int)resumed["execution"]!["earlier_runs"]!,
                (int)resumed["runs"]!["finished"]!,
                (int)resumed["runs"]!["crashed"]!
            )
        );
    }

    [Fact]
    public async Task Without_a_key_neither_side_lets_code_travel()
    {
        Finished coordinator = await Wsnemu("sweep study.yaml --listen 127.0.0.1:0 --expect 1 --insecure");
        ScenarioBundle bundle = new Grid(StudySource.Open(PathOf("study.yaml")).Studies[0], []).Cells[^1].Bundle;

        RunRecord record = await new SweepTaskRunner(loadsCode: false).RunAsync(new SweepTask(0, bundle, Seed: 1));

        Assert.Equal((2, RunStatus.Crashed), (coordinator.Code, record.Status));
        Assert.All([coordinator.Error, record.Message], message => Assert.Contains("--key", message));
    }
}
