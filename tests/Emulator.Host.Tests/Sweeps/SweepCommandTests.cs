using System.Diagnostics;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using Emulator.Host.Tests.Reports;

namespace Emulator.Host.Tests.Sweeps;

public class SweepCommandTests : SweepWorkspace
{
    private const string Small = "topology: {nodes: 30, width: 60, height: 60, range: 25}, energy: {initial: 100}";

    [Fact]
    public async Task The_tables_follow_from_runs_that_can_each_be_repeated()
    {
        Write("base.yaml", $"{{{Small}}}");
        Write(
            "study.yaml",
            """
            scenario: base.yaml
            seeds: [3, 5, 8, 13]
            baseline: {protocol.name: flooding}
            vary:
              energy.initial: [50, 100]
              protocol: [{name: flooding}, {name: mebs, threshold: 0.5}]
            figures: [{y: lifetime.partition}, {y: lifetime.partition, paired: true}]
            """
        );

        JsonNode sweep = await Json("sweep study.yaml --out out");

        var runs = Table("out/runs.csv");
        Assert.Equal(16, runs.Length);
        Assert.All(runs.GroupBy(run => run["seed"]), seed =>
            Assert.Single(seed.DistinctBy(run => run["topology.links"]))
        );
        Assert.Equal(
            ("100", "2900", "{name: mebs, threshold: 0.5}"),
            (runs[^1]["energy.initial"], runs[^1]["result.energy.initial"], runs[^1]["protocol"])
        );
        JsonNode again = await Json(
            ((string)sweep["cells"]![3]!["repeat"]!)
                .Replace("wsnemu ", "")
                .Replace("cells/", "out/cells/")
                .Replace("SEED", "13")
        );
        Assert.Equal(
            (runs[^1]["digest"], runs[^1]["lifetime.partition"]),
            ((string)again["digest"]!, $"{again["lifetime"]!["partition"]}")
        );

        double[] lives = [.. runs[12..].Select(run => Number(run["lifetime.partition"]))];
        double margin = 3.182446 * Math.Sqrt(lives.Sum(life => Math.Pow(life - lives.Average(), 2)) / 3) / 2;
        var summary = Table("out/summary.csv")
            .Single(row => row["cell"] == "4" && row["figure"] == "lifetime.partition");
        Assert.True(margin > 0);
        Assert.Equal(lives.Average() + margin, Number(summary["ci_high"]), 1e-4);
        var paired = Table("out/paired.csv");
        Assert.Equal(
            lives.Average() - 20,
            Number(paired.Single(row => row["baseline"] == "3" && row["figure"] == "lifetime.partition")["mean"])
        );
        Assert.All(paired.Where(row => row["figure"] == "topology.links"), row => Assert.Equal("0", row["sd"]));
        Assert.Contains($"mebs, threshold 0.5, 100: {lives.Average()} (", Read("out/figures/lifetime.partition.svg"));
        Assert.Contains(
            $"mebs, threshold 0.5, 100: {lives.Average() - 20} (",
            Read("out/figures/lifetime.partition-paired.svg")
        );
        Assert.True(JsonNode.DeepEquals(sweep, JsonNode.Parse(Read("out/sweep.json"))));
    }

    [Fact]
    public async Task Censored_violated_and_crashed_runs_are_counted_and_said()
    {
        Write(
            "study.yaml",
            $$$"""
            scenario: { {{{Small}}} }
            seeds: 6
            vary:
              case:
                cut short: {traffic.broadcasts: 40, traffic.until: partition}
                lossy:
                  protocol.name: flooding
                  radio.loss: 0.8
                  checks.delivery: 1
                  checks.recovery: 0s
                  traffic.broadcasts: 3
                sparse: {topology: {nodes: 2, width: 100, height: 100, range: 1}}
            """
        );

        Finished sweep = await Wsnemu("sweep study.yaml --out out");

        var runs = Table("out/runs.csv").ToLookup(run => run["case"]);
        var summary = Table("out/summary.csv")
            .Where(row => row["figure"] == "lifetime.partition")
            .ToDictionary(row => row["case"]);
        double[] seen =
        [
            .. runs["cut short"]
                .Where(run => run["lifetime.partition"] != "")
                .Select(run => Number(run["lifetime.partition"])),
        ];
        int crashed = runs["sparse"]
            .Count(run =>
                run["status"] == "crashed"
                && run["message"].Contains("lets the source reach only", StringComparison.Ordinal)
            );
        Assert.Equal(1, sweep.Code);
        Assert.All([seen.Length, crashed], count => Assert.InRange(count, 1, 5));
        Assert.Equal(
            (seen.Length, 6 - seen.Length),
            (Number(summary["cut short"]["count"]), Number(summary["cut short"]["censored"]))
        );
        Assert.Equal(seen.Average(), Number(summary["cut short"]["mean"]), 1e-6);
        Assert.Equal(
            ("6", "6", ""),
            (summary["lossy"]["violated"], summary["lossy"]["censored"], summary["lossy"]["mean"])
        );
        Assert.Equal(
            (6 - crashed, crashed),
            (Number(summary["sparse"]["count"]), Number(summary["sparse"]["crashed"]))
        );
        Assert.All(["lifetime.partition is censored", "crashed. The means leave out", "6 runs broke a check"], text =>
            Assert.Contains(text, sweep.Error)
        );
        Assert.Contains($"({6 - seen.Length} censored)", sweep.Output);
        Assert.Contains($"leave out {12 - seen.Length} censored runs", Read("out/figures/lifetime.partition.svg"));
    }

    [Fact]
    public async Task A_folder_of_studies_plans_on_its_own_files_and_keeps_names_as_text()
    {
        Write("studies/line.csv", "id,x,y\na,0,0\nb,10,0\nc,20,0\nd,30,0\n");
        Write("studies/base.yaml", "topology: {file: line.csv}\nplanner: {name: emcds}");
        Write(
            "studies/one.yaml",
            """
            {mode: plan, scenario: base.yaml, seeds: 2,
             vary: {reach: {'=1+1': {topology.range: 10}, "<script>\x01&\",": {topology.range: 30}}}}
            """
        );
        Write("studies/two.yaml", "{mode: plan, scenario: base.yaml, seeds: 1, vary: {topology.range: [20]}}");

        JsonNode sweep = await Json("sweep studies --out out");
        Directory.Delete(PathOf("studies"), recursive: true);

        Assert.Equal(["one", "two"], sweep["studies"]!.AsArray().Select(study => (string)study!["name"]!));
        Assert.Equal(
            [("'=1+1", "3"), ("<script>\u0001&\",", "1")],
            Table("out/one/runs.csv").Select(run => (run["reach"], run["size"])).Distinct()
        );
        Assert.Contains("Every seed gives the same result", (string)sweep["studies"]![0]!["warnings"]![0]!);
        XElement[] parts = [.. XDocument.Parse(Read("out/one/figures/size.svg")).Descendants()];
        Assert.DoesNotContain(parts, part => part.Name.LocalName == "script");
        Assert.Contains(parts, part => part.Value == "<script>\uFFFD&\",");
        Assert.Equal(3, (int)(await Json("plan out/one/cells/1.yaml"))["size"]!);
    }

    [Fact]
    public async Task Resuming_without_a_journal_names_it_and_overwrites_nothing()
    {
        foreach (string name in (string[])["one", "two"])
            Write($"studies/{name}.yaml", $"{{mode: plan, seeds: 1, scenario: {{{Small}, planner: {{name: emcds}}}}}}");

        // This is all that a sweep leaves if it is killed at once.
        Write("out/one/.lock", "");
        await Json("sweep studies --resume --out out");
        File.Delete(PathOf("out/two/journal.jsonl"));
        string table = Read("out/two/runs.csv");

        string missing = Path.Combine("two", "journal.jsonl: this file is missing or empty");
        (await Wsnemu("sweep studies --resume --out out")).AssertRefused(missing);
        (await Wsnemu("sweep studies/two.yaml --resume")).AssertRefused("holds a journal.jsonl of this study");
        Write("out/two/journal.jsonl", "");
        (await Wsnemu("sweep studies/two.yaml --resume --out out/two")).AssertRefused("journal.jsonl: this file is");
        Assert.Equal(table, Read("out/two/runs.csv"));
    }

    [Fact]
    public async Task Resuming_adds_seeds_but_never_mixes_two_studies()
    {
        Write("study.yaml", $"{{mode: plan, seeds: 2, scenario: {{{Small}, planner: {{name: emcds}}}}}}");
        await Json("sweep study.yaml");
        string folder = Path.GetRelativePath(Folder, Directory.GetDirectories(PathOf("runs")).Single());

        JsonNode more = await Json("sweep study.yaml --resume --seeds 5");
        string table = Read($"{folder}/runs.csv");
        Finished[] refused = await Task.WhenAll(
            Wsnemu("sweep study.yaml --out", folder),
            Wsnemu("sweep study.yaml --range 30 --resume --out", folder)
        );

        Assert.Equal((2, 5), ((int)more["execution"]!["earlier_runs"]!, JournalLines(folder).Length));
        Assert.Equal([2, 2], refused.Select(command => command.Code));
        Assert.Contains("Add --resume", refused[0].Error);
        Assert.Contains("of other cells", refused[1].Error);
        Assert.Equal(table, Read($"{folder}/runs.csv"));
    }

    [Theory]
    [InlineData("Emulator.Nodes")]
    [InlineData("Emulator.Coordinator")]
    public async Task Another_build_of_the_same_version_cannot_resume(string assembly)
    {
        Write("study.yaml", $"{{mode: plan, seeds: 1, scenario: {{{Small}, planner: {{name: emcds}}}}}}");
        await Json("sweep study.yaml --out out");
        Directory.CreateDirectory(PathOf("other"));
        foreach (
            string file in Directory
                .GetFiles(AppContext.BaseDirectory)
                .Where(file => Path.GetExtension(file) is ".dll" or ".json")
        )
        {
            File.Copy(file, PathOf($"other/{Path.GetFileName(file)}"));
        }

        byte[] code = File.ReadAllBytes(PathOf($"other/{assembly}.dll"));
        code[code.AsSpan().IndexOf(Assembly.Load(assembly).ManifestModule.ModuleVersionId.ToByteArray())]++;
        File.WriteAllBytes(PathOf($"other/{assembly}.dll"), code);

        using var other = new RunningCommand(
            new ProcessStartInfo(Dotnet, "other/wsnemu.dll sweep study.yaml --resume --out out")
            {
                WorkingDirectory = Folder,
            }
        );

        (await other.Finish()).AssertRefused(
            "another build of wsnemu. Only seeds, figures, baseline and title may change"
        );
    }

    [Fact]
    public async Task A_mean_that_leaves_out_runs_without_a_value_is_flagged()
    {
        // With some seeds the only other sensor hears nothing, so there is no latency.
        Write(
            "study.yaml",
            """
            scenario: {topology: {nodes: 2, width: 1, height: 1}, protocol: {name: flooding}, traffic: {broadcasts: 1}}
            seeds: 8
            vary: {radio.loss: [0, 0.5]}
            """
        );

        Finished sweep = await Wsnemu("sweep study.yaml --out out");

        int missing = Table("out/runs.csv").Count(run => run["broadcasts.mean_latency_s"] == "");
        var chart = XElement.Parse(Read("out/figures/broadcasts.mean_latency_s.svg"));
        var markers = new SvgFigure(chart.ToString()).Markers;
        Assert.InRange(missing, 1, 7);
        Assert.Contains($"broadcasts.mean_latency_s has no value in {missing} run", sweep.Error);
        Assert.Equal([false, true], markers.Select(marker => marker.IsHollow));
        Assert.Contains($"Hollow markers leave out {missing} run", chart.Value);
    }

    [Theory]
    [InlineData("broadcasts: 2", false)]
    [InlineData("max_time: 25s", true)]
    public async Task Lifetimes_that_no_run_saw_are_missed_only_if_the_runs_were_to_last_for_them(
        string traffic,
        bool isMissed
    )
    {
        Write(
            "study.yaml",
            $"{{seeds: 2, scenario: {{{Small}, protocol: {{name: flooding}}, traffic: {{{traffic}}}}}}}"
        );

        Finished sweep = await Wsnemu("sweep study.yaml");

        Assert.Contains("broadcasts.mean_latency (s)", sweep.Output);
        Assert.DoesNotContain("too low", sweep.Error);
        Assert.Equal(isMissed, sweep.Error.Contains("lifetime.partition", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_bad_last_cell_is_refused_before_the_first_run()
    {
        Write("study.yaml", "seeds: 2\nvary:\n  radio.loss:\n    - 0\n    - 1.5\n");

        Finished sweep = await Wsnemu("sweep study.yaml");

        Assert.Equal(
            (
                2,
                "wsnemu: study.yaml:5: radio.loss must be at most 1, not 1.5. "
                    + "This is in the cell with radio.loss 1.5.\n"
            ),
            (sweep.Code, sweep.Error)
        );
        Assert.False(Directory.Exists(PathOf("runs")));
    }
}
