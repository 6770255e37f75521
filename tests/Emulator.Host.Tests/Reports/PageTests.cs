using System.Text.Json.Nodes;
using static Emulator.Host.Tests.Reports.BrowserReport;

namespace Emulator.Host.Tests.Reports;

/// <summary>Opens each kind of report in a real browser, and compares what it shows with the result files.</summary>
public class PageTests(Chromium browser) : Workspace, IClassFixture<Chromium>
{
    /// <summary>Five by five, 10 m apart, so that sensor 13 is in the middle of the map.</summary>
    private const string Grid =
        "topology: {generate: grid, nodes: 25, width: 40, height: 40, range: 15}\nenergy: {initial: 100}\n";

    private const string Hostile = "</script><img src=x>";

    [BrowserFact]
    public async Task A_run_with_faults_leads_with_their_cost_and_does_not_pass_a_check_that_judged_little()
    {
        Write("split.yaml", Grid + "protocol: {name: flooding}\nfaults: [{at: 15s, split: {x: 35}, for: 60s}]\n");
        await Json("run split.yaml --set traffic.broadcasts=9 --set checks.delivery=1 --out run");
        await using BrowserReport report = await Open("run");

        Assert.StartsWith("Deliveries missed", await report.Text("#tiles"));
        Assert.Equal("+30", await report.Tile("Deliveries missed"));
        Assert.Equal("5", await report.Tile("Sensors cut off"));
        Assert.Equal("80.004 s", await report.Tile("Recovered at"));
        Assert.Contains("the delivery check judged too little", await report.Text("#verdict strong.warning"));
    }

    [BrowserFact]
    public async Task A_run_shows_its_files_at_every_position_of_the_slider()
    {
        JsonNode result = await Json("run --seed 9007199254740993 --out run", Write("grid.yaml", Grid));
        JsonNode bound = await Json("plan grid.yaml --algorithm bound");
        await using BrowserReport report = await Open("run");

        Assert.Contains("No check failed", await report.Text("#verdict"));
        Assert.Contains($"seed 9007199254740993 · digest {result["digest"]}", await report.Text("#metadata"));
        Assert.Equal((double)result["broadcasts"]!["complete"]!, Number(await report.Tile("Complete")));
        Assert.Equal((double)result["lifetime"]!["served"]!, Number(await report.Tile("Served")));
        Assert.Equal((double)result["lifetime"]!["partition"]!, Number(await report.Tile("Partition")));
        Assert.Equal((double)bound["first_death_bound"]!, Number(await report.Tile("Bound")), tolerance: 0.005);
        Assert.True(await report["#downsampling"].IsHiddenAsync());

        await report["#map"].ClickAsync();
        Assert.Equal("Sensor 13", await report.Text("#sensor h2"));
        Assert.Equal(
            ["7", "8", "9", "12", "14", "17", "18", "19"],
            await report["[data-detail=Neighbours] button"].AllTextContentsAsync()
        );
        string[][] broadcasts = Rows("run/broadcasts.csv");
        JsonNode[] builds = [.. File.ReadLines(PathOf("run/backbones.jsonl")).Select(line => JsonNode.Parse(line)!)];
        Assert.InRange(builds.Length, 2, 9);
        foreach (JsonNode build in builds)
        {
            int first = (int)build["broadcast"]!;
            JsonArray relays = build["relays"]!.AsArray();
            await report.SlideTo(first);
            Assert.StartsWith($"{broadcasts[first - 1][1]} s", await report.Text("#clock"));
            Assert.Equal(
                (Number(broadcasts[first - 1][2]), relays.Count),
                (await report.ChartValue("alive"), await report.ChartValue("relays"))
            );
            Assert.Equal(
                relays.Any(id => (string?)id == "13") ? "relay" : "not a relay",
                await report.SensorField("Role")
            );
        }

        await report["#slider"].PressAsync("End");
        string[] sensor = Rows("run/sensors.csv")[12];
        Assert.Equal(Number(sensor[4]), await report.ChartValue("left"));
        Assert.Equal(sensor[5] != "", await report.SensorField("State") == "dead");
        Assert.Equal(
            ($"{sensor[1]}, {sensor[2]} m", $"{sensor[6]} data, {sensor[7]} control"),
            (await report.SensorField("Position"), await report.SensorField("Sent in all"))
        );
        Assert.Equal((double)result["frames"]!["data"]!["sent"]!, await report.ChartValue("data"));
        Assert.Equal((double)result["frames"]!["control"]!["sent"]!, await report.ChartValue("control"));
        Assert.Equal((double)result["energy"]!["left"]! / 24, await report.ChartValue("mean"), tolerance: 0.01);
    }

    [BrowserFact]
    public async Task No_axis_of_a_run_shows_an_impossible_value()
    {
        await Json(
            "run --protocol flooding --set radio.loss=0.3 --set traffic.broadcasts=7 --out run",
            Write("grid.yaml", Grid)
        );
        await using BrowserReport report = await Open("run");

        await AssertTicksRunFromZeroTo(100, ".chart:has([data-series=reached]) .y-tick");
        await AssertTicksRunFromZeroTo(25, ".chart:has([data-series=alive]) .y-tick");
        await AssertTicksRunFromZeroTo(100, ".chart:has([data-series=mean]) .y-tick");
        await AssertTicksRunFromZeroTo(7, ".chart .x-tick");

        async Task AssertTicksRunFromZeroTo(double max, string selector)
        {
            await report[selector].First.WaitForAsync();
            double[] ticks =
            [
                .. (await report[selector].AllTextContentsAsync()).Select(text => Number(text.TrimEnd('%'))),
            ];
            Assert.Equal(0, ticks.Min());
            Assert.InRange(ticks.Max(), max / 2, max);
        }
    }

    [BrowserFact]
    public async Task The_keyboard_alone_plays_steps_pans_zooms_and_selects()
    {
        JsonNode result = await Json(
            "run --set traffic.broadcasts=1 --set traffic.deadline=10s --set mobility.model=waypoint --set "
                + "mobility.step=5s --out run",
            Write("grid.yaml", Grid)
        );
        await using BrowserReport report = await Open("run");

        await Press("Tab", "Tab", "Tab", "Tab", "Tab", "Home", "Tab", "n", "n");
        Assert.Equal(("Sensor 2", "10, 0 m"), (await report.Text("#sensor h2"), await report.SensorField("Position")));
        string fitted = await report.MapImage();
        foreach (string key in (string[])["+", "ArrowLeft"])
        {
            await Press(key);
            Assert.NotEqual(fitted, await report.MapImage());
            await Press("0");
            Assert.Equal(fitted, await report.MapImage());
        }

        await Press("Shift+Tab", "ArrowRight");
        Assert.StartsWith("5 s", await report.Text("#clock"));
        await Press(" ");
        await report.WaitForText("#clock", $"{(int)(double)result["virtual_time_s"]!} s");
        await report.WaitForText("#play", "Play");
        Assert.NotEqual("10, 0 m", await report.SensorField("Position"));
        await Press("Escape");
        Assert.True(await report["#sensor"].IsHiddenAsync());

        async Task Press(params string[] keys)
        {
            foreach (string key in keys)
                await report.Page.Keyboard.PressAsync(key);
        }
    }

    [BrowserFact]
    public async Task The_step_through_follows_the_trace_of_the_worked_example()
    {
        await Json(
            "run --trace --set traffic.broadcasts=1 --out run",
            Path.Combine(Repository, "config", "scenarios", "worked-example.yaml")
        );
        string[][] copies = Rows("run/frames.csv");
        await using BrowserReport report = await Open("run");

        await report["#mode-frames"].ClickAsync();
        Assert.Equal(
            $"1 sends {copies[0][3]} {copies[0][4]} bytes, heard by 2, 3, 4",
            (await report.Text("#frame-detail")).Split("election")[0]
        );
        string[] kinds = [.. copies.Where(copy => Number(copy[0]) < 10e6).Select(copy => copy[3]).Distinct()];
        Assert.Equal(kinds, await report[".lane > :first-child"].AllTextContentsAsync());
        Assert.Subset(kinds.ToHashSet(), new HashSet<string> { "hello", "mis", "connect", "prune" });

        await report["[data-kind=prune]"].ClickAsync();
        await report["#forward"].ClickAsync();
        string[] last = copies.Last(copy => copy[3] == "prune");
        Assert.Equal($"{Number(last[0]) / 1000} ms prune 2 of 2", await report.Text("#clock"));
        Assert.StartsWith($"{last[1]} sends prune", await report.Text("#frame-detail"));

        await report.FindSensor("5");
        Assert.Equal("none declared", await report.SensorField("Role"));
        await report["#episode"].SelectOptionAsync("1");
        Assert.Equal(("relay", "2"), (await report.SensorField("Role"), await report.SensorField("Parent")));
    }

    [BrowserFact]
    public async Task A_violation_leads_to_its_moment_and_a_hostile_id_stays_text()
    {
        Write(
            "links.csv",
            $"from,to\na,b\nb,a\nb,{Hostile}\n{Hostile},b\na,{{{{data}}}}\n{{{{data}}}},a\n{{{{data}}}},d\n"
                + $"d,{{{{data}}}}\nd,{Hostile}\n{Hostile},d\n"
        );
        Write(
            "cut.yaml",
            $$"""
            topology: {file: links.csv}
            protocol: {name: emcds}
            traffic: {broadcasts: 9}
            checks: {delivery: 1, recovery: 20s}
            faults: [{at: 25s, cut: [[b, "{{Hostile}}"]]}]
            """
        );
        JsonNode violation = (await Wsnemu("run cut.yaml --trace --json --out run")).Json(code: 1)["violations"]![1]!;
        await using BrowserReport report = await Open("run");

        Assert.Contains("The delivery check failed", await report.Text("#verdict"));
        await report["#violations a[href='#violation-2']"].ClickAsync();
        await report.WaitForText("#caption", $"Violation of delivery at {violation["time_s"]} s. Ringed: {Hostile}");
        Assert.Contains($"after broadcast {(int)violation["time_s"]! / 10} of 9", await report.Text("#clock"));
        Assert.Equal(
            $"{(Number(Rows("run/broadcasts.csv")[^1][3]) - 1) * 25}%",
            await report.Text("[data-series=reached] b")
        );

        await report.FindSensor(Hostile);
        Assert.Equal(
            ($"Sensor {Hostile}", "alive, lacks the last broadcast", "d"),
            (await report.Text("#sensor h2"), await report.SensorField("State"), await report.SensorField("Neighbours"))
        );
        await report["#events a[href='#fault-1']"].ClickAsync();
        await report.WaitForText("#clock", "30 s");
        await report.FindSensor("a");
        Assert.Equal("b{{data}}", await report.SensorField("Neighbours"));
        await report["#mode-frames"].ClickAsync();
        Assert.Contains(Hostile, await report.Text("#frame-rows"));
        Assert.Equal(0, await report["img"].CountAsync());
    }

    [BrowserFact]
    public async Task A_long_run_says_how_it_was_thinned_and_fits_a_phone()
    {
        await Json(
            "run --protocol flooding --set energy.initial=1e5 --set traffic.broadcasts=1100 --out run",
            Write("grid.yaml", Grid)
        );
        await using BrowserReport report = await Open("run");
        await report.Page.SetViewportSizeAsync(360, 700);

        Assert.Matches("The map keeps 55[0-9] of the run's 1,10[0-9] moments", await report.Text("#downsampling"));
        Assert.Equal(360, await report["html"].EvaluateAsync<int>("page => page.scrollWidth"));
    }

    [BrowserFact]
    public async Task A_hunt_shows_its_minimal_failure_or_that_it_found_none()
    {
        Write("grid.yaml", Grid.Replace("100", "100000"));
        JsonNode minimal = (
            await Wsnemu(
                "hunt grid.yaml --protocol emcds --set checks.delivery=1 --set hunt.kinds=[crash] --json --out found"
            )
        ).Json(code: 1)["minimal"]!;
        JsonNode clean = await Json("hunt grid.yaml --runs 2 --set checks.delivery=1 --out clean");
        await using BrowserReport found = await Open("found");
        await using BrowserReport none = await Open("clean");

        Assert.StartsWith($"A failure on {minimal["sensors"]} sensors: emcds with topology.", await found.Text("h1"));
        Assert.EndsWith(
            """energy.initial=100000, checks.delivery=1, hunt.kinds=["crash"].""",
            await found.Text("#verdict")
        );
        string missed = (string)minimal["violation"]!["sensors"]![0]!;
        Assert.Equal($"{minimal["sensors"]} sensors", await found.Tile("Shrunk to"));
        Assert.Contains($"at {minimal["violation"]!["time_s"]} s. Ringed: {missed}", await found.Text("#caption"));
        await found.FindSensor(missed);
        Assert.Contains("lacks the last broadcast", await found.SensorField("State"));
        await found.SlideTo(0);
        Assert.Equal(
            ("alive", Rows("found/minimal.csv").Length),
            (await found.SensorField("State"), await found.ChartValue("alive"))
        );

        Assert.Contains("No check failed", await none.Text("#verdict"));
        Assert.Equal((double)clean["judged"]!["broadcasts"]!, Number(await none.Tile("Broadcasts judged")));
    }

    [BrowserFact]
    public async Task A_sweep_shows_its_charts_its_summary_and_a_command_that_repeats_a_run()
    {
        Write(
            "study.yaml",
            $$$"""
            title: "{{{Hostile}}}"
            scenario: {topology: {nodes: 20, width: 60, height: 60}, energy: {initial: 50}}
            seeds: 3
            baseline: {protocol: {name: flooding}}
            vary: {protocol: [{name: flooding}, {name: mebs}]}
            """
        );
        JsonNode sweep = await Json("sweep study.yaml --threads 1 --out sweep");
        await using BrowserReport report = await Open("sweep");

        Assert.Equal(Hostile, await report.Text("h1"));
        Assert.Equal(
            sweep["figures"]!.AsArray().Count,
            await report["img"]
                .EvaluateAllAsync<int>(
                    "async images => (await Promise.all(images.map(image => image.decode()))).length"
                )
        );
        await AssertShown("summary");
        await report["select[name=Show]"].SelectOptionAsync("differences from the baseline");
        await AssertShown("paired");
        string[] cells = [.. await report["[data-cell='2'] [data-metric]"].AllTextContentsAsync()];
        await report["select[name=Baseline]"].SelectOptionAsync("protocol: flooding");
        Assert.Equal(cells, await report["[data-cell='2'] [data-metric]"].AllTextContentsAsync());
        await report["select[name=Baseline]"].SelectOptionAsync("protocol: mebs");
        Assert.Equal("baseline", await report["[data-cell='2'] [data-metric]"].First.TextContentAsync());
        string[] excludingZero =
        [
            .. from metric in sweep["headline"]!.AsArray()
            from row in sweep["paired"]!.AsArray()
            where $"{row["figure"]}" == $"{metric}" && (double?)row["ci_low"] * (double?)row["ci_high"] > 0
            select $"{metric}",
        ];
        Assert.InRange(excludingZero.Length, 1, cells.Length - 1);
        Assert.Equal(
            excludingZero,
            await report[".significant"].EvaluateAllAsync<string[]>("cells => cells.map(cell => cell.dataset.metric)")
        );
        await report["select[name=protocol]"].SelectOptionAsync("mebs");
        await report["tbody button"].ClickAsync();
        await report["#repeat-seed"].SelectOptionAsync("3");

        string command = await report.Text("#repeat-command code");
        JsonNode repeated = await Json(command.Replace("wsnemu ", "").Replace("cells/", "sweep/cells/"));
        Assert.Contains((string)repeated["digest"]!, Rows("sweep/runs.csv")[^1]);

        async Task AssertShown(string table)
        {
            JsonNode row = sweep[table]!
                .AsArray()
                .Single(row => (int)row!["cell"]! == 2 && (string?)row["figure"] == "lifetime.partition")!;
            double[] shown =
            [
                .. (await report.Text("[data-cell='2'] [data-metric='lifetime.partition']"))
                    .Split(" ± ")
                    .Select(Number),
            ];
            Assert.Equal((double)row["mean"]!, shown[0], tolerance: 0.5);
            Assert.Equal((double)row["ci_high"]! - (double)row["mean"]!, shown[1], tolerance: 0.5);
        }
    }

    private Task<BrowserReport> Open(string folder) => Of(browser, PathOf(folder));
}
