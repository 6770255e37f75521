namespace Emulator.Host.Tests.Sweeps;

public class SweepTableTests : Workspace
{
    [Fact]
    public async Task A_sweep_writes_plain_labels_a_latex_table_and_the_frames_of_every_kind()
    {
        Write(
            "study.yaml",
            """
            scenario:
              topology: {nodes: 20, width: 50, height: 50}
              traffic: {broadcasts: 5}
            seeds: 2
            vary:
              protocol: [{name: flooding}, {name: mebs, threshold: 0.5}]
              radio_kind:
                "5% & more": {radio.loss: 0}
            """
        );

        await Json("sweep study.yaml --out out --threads 1");

        string[] summary = Read("out/summary.csv").Split('\n');
        Assert.EndsWith(",cell,label", summary[0]);
        Assert.EndsWith(",1,\"flooding; 5% & more\"", summary[1]);
        Assert.Contains(summary, line =>
            line.StartsWith("{name: flooding},5% & more,frames.by_kind.data.sent,2,100,", StringComparison.Ordinal)
        );
        Assert.Contains(summary, line =>
            line.StartsWith("{name: flooding},5% & more,frames.by_kind.hello.sent,2,0,", StringComparison.Ordinal)
        );
        Assert.Contains("broadcasts.latency_s.p95,", Read("out/runs.csv"));
        string table = Read("out/summary.tex");
        Assert.Contains(@"protocol & radio\_kind & \shortstack[r]{Complete broadcasts} &", table);
        Assert.Contains(@"mebs, threshold 0.5 & 5\% \& more & $5$ &", table);
    }
}
