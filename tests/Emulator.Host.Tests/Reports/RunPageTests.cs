using System.Text.Json;
using System.Text.Json.Nodes;
using Emulator.Nodes.Api;
using static Emulator.Host.Tests.Reports.BrowserReport;

namespace Emulator.Host.Tests.Reports;

/// <summary>What a run's report says about misses, frames and events.</summary>
public class RunPageTests(Chromium browser) : Workspace, IClassFixture<Chromium>
{
    private const string Grid = "topology: {generate: grid, nodes: 25, width: 40, height: 40, range: 15}\n";

    [Fact]
    public void Every_built_in_kind_of_frame_is_explained()
    {
        string glossary = File.ReadAllText(Path.Combine(Repository, "Emulator.Host/Reports/Page/frame-kinds.js"));

        IEnumerable<string> kinds =
            from type in typeof(Frame).Assembly.GetTypes()
            where type.IsSubclassOf(typeof(Frame)) && !type.IsAbstract && type.Namespace!.Contains(".Protocols")
            select JsonNamingPolicy.KebabCaseLower.ConvertName(type.Name);

        Assert.Contains("hello", kinds);
        Assert.All(kinds, kind => Assert.Matches($"\n    \"?{kind}\"?: ", glossary));
    }

    [BrowserFact]
    public async Task A_lossy_run_shows_misses_kinds_latency_and_failed_copies_as_its_files_have_them()
    {
        Write(
            "s.yaml",
            Grid + "radio: {mac: csma, loss: 0.3}\nprotocol: {name: flooding}\ntraffic: {broadcasts: 20}\n"
        );
        JsonNode result = await Json("run s.yaml --trace --out run");
        string[] worst = Rows("run/sensors.csv").MaxBy(row => Number(row[10]))!;
        await using BrowserReport report = await Open("run");

        string byEnergy = await report.MapImage();
        await report["#colour-by"].SelectOptionAsync("missed");
        Assert.NotEqual(byEnergy, await report.MapImage());
        Assert.Equal($"Broadcasts missed in the whole run0%{Number(worst[10]) * 5}%", await report.Text(".scale"));

        await report.FindSensor(worst[0]);
        Assert.StartsWith($"{worst[10]} of 20", await report.SensorField("Missed"));
        string command = await report.Text("#why code");
        Assert.Equal(Number(worst[10]), (int)(await Json(command.Replace("wsnemu why .", "why run")))["misses"]!);

        JsonNode data = result["frames"]!["by_kind"]!["data"]!;
        Assert.Equal("Carries a broadcast.", await report.Text("[data-sent-kind=data] small"));
        Assert.Equal(
            data.AsObject().Select(field => (double)field.Value!),
            (await report["[data-sent-kind=data] td"].AllTextContentsAsync()).Select(Number)
        );
        double p95 = Number(await report.Text("#percentiles tr:first-child td:nth-of-type(3)"));
        Assert.Equal((double)result["broadcasts"]!["latency_s"]!["p95"]! * 1000, p95, tolerance: 0.06);
        Assert.InRange((await report["#latency .series"].GetAttributeAsync("d"))!.Count(c => c == 'V'), 20, 401);

        var copies = Rows("run/receptions.csv").GroupBy(row => row[0]).ToList();
        int step = copies.FindIndex(frame => frame.DistinctBy(row => row[3]).Count() == 3);
        await report["#mode-frames"].ClickAsync();
        for (int i = 0; i < step; i++)
            await report["#forward"].ClickAsync();
        Assert.Contains(
            $"heard by {Ids("heard")}, lost at {Ids("lost")}, collided at {Ids("collided")}",
            await report.Text("#frame-detail")
        );
        Assert.EndsWith("Carries a broadcast.", await report.Text("#frame-detail"));

        string Ids(string outcome) =>
            string.Join(", ", copies[step].Where(row => row[3] == outcome).Select(row => row[2]));
    }

    [BrowserFact]
    public async Task Events_list_relays_amounts_and_the_cause_of_a_partition_and_can_be_filtered()
    {
        Write(
            "s.yaml",
            """
            topology: {generate: grid, nodes: 49, width: 60, height: 60, range: 10}
            energy: {initial: 100}
            faults:
              - {at: 15s, drain: ["49"], amount: 7}
              - {at: 25s, duplicate: 0.25, for: 1s, every: 10s, times: 2}
            """
        );
        await Json("run s.yaml --out run");
        JsonArray relays = JsonNode.Parse(File.ReadLines(PathOf("run/backbones.jsonl")).First())!["relays"]!.AsArray();
        await using BrowserReport report = await Open("run");

        await report["#events a[href='#build-1']"].ClickAsync();
        await report.WaitForText(
            "#caption",
            $"Ringed: {string.Join(", ", relays.Take(8))} and {relays.Count - 8} more"
        );
        await report[".event:has([href='#build-1']) .more"].ClickAsync();
        Assert.EndsWith(
            $"{relays.Count} relays: {string.Join(", ", relays)}.",
            await report.Text(".event:has([href='#build-1'])")
        );

        // The source is in a corner, and has two neighbours.
        Assert.Matches(
            "no longer reach sensors .* leads through one of 2, 8, whose batteries",
            await report.Text(".event:has-text('Partition')")
        );

        await report["#event-tools select"].SelectOptionAsync("fault (3)");
        Assert.Equal(3, await report["#events li"].CountAsync());
        Assert.Contains("Sensor 49. Each loses 7 units.", await report.Text(".event:has([href='#fault-1'])"));
        Assert.Contains("25% of copies come twice. Until 36 s.", await report.Text(".event:has([href='#fault-2.2'])"));
    }

    [BrowserFact]
    public async Task The_source_has_its_own_broadcast_and_a_chip_can_be_clicked_during_playback()
    {
        await Json("run --protocol flooding --set traffic.broadcasts=150 --out run", Write("s.yaml", Grid));
        await using BrowserReport report = await Open("run");
        await report.SlideTo(3);
        await report.FindSensor("1");
        Assert.Equal("alive", await report.SensorField("State"));

        await report["#play"].ClickAsync();
        await report["[data-detail=Neighbours] button"].First.HoverAsync();
        await report.Page.Mouse.DownAsync();
        string pressedAt = await report.Text("#clock");
        await report["#clock"].Filter(new() { HasNotText = pressedAt }).WaitForAsync();
        await report.Page.Mouse.UpAsync();

        Assert.Equal("Sensor 2", await report.Text("#sensor h2"));
    }

    [BrowserFact]
    public async Task Nothing_covers_the_map_or_the_panels_and_a_link_brings_the_map_on_screen()
    {
        Write("s.yaml", Grid + "traffic: {broadcasts: 3}\nfaults: [{at: 15s, crash: [\"9\"]}]\n");
        await Json("run s.yaml --trace --out run");
        await using BrowserReport report = await Open("run");
        await report.FindSensor("13");

        foreach (var (width, height) in new[] { (1366, 768), (1000, 700), (360, 700) })
        {
            await report.Page.SetViewportSizeAsync(width, height);
            await report["#events a[href='#fault-1']"].ClickAsync();
            await report.WaitForText("#caption", "Ringed: 9");
            var map = (await report["#map"].BoundingBoxAsync())!;
            Assert.InRange(map.Y, 0, height - map.Height);
            Assert.Equal(width, await report["html"].EvaluateAsync<int>("page => page.scrollWidth"));
            await AssertApart("#playback", "#map");
            await AssertApart("#caption", "#map");
            await AssertApart("#sensor", "#map");
            await AssertApart("#sensor", "#charts");
            await report["#mode-frames"].ClickAsync();
            await AssertApart("#sensor", "#frames");
        }

        async Task AssertApart(string first, string second)
        {
            var a = (await report[first].BoundingBoxAsync())!;
            var b = (await report[second].BoundingBoxAsync())!;
            float across = Math.Min(a.X + a.Width, b.X + b.Width) - Math.Max(a.X, b.X);
            float down = Math.Min(a.Y + a.Height, b.Y + b.Height) - Math.Max(a.Y, b.Y);
            Assert.True(Math.Min(across, down) < 1, $"{first} overlaps {second}.");
        }
    }

    [BrowserFact]
    public async Task An_id_is_never_written_on_a_relay_near_its_sensor()
    {
        Write("motes.csv", "id,x,y\nsource,0,0\nrelay,50,50\nleaf,50,45\nbeneath,49.5,50.5\nfar,100,100\n");
        Write("s.yaml", "topology: {file: motes.csv, range: 72}\nprotocol: {name: static, relays: [relay]}\n");
        await Json("run s.yaml --set traffic.broadcasts=1 --out run");
        await using BrowserReport report = await Open("run");

        // Each result is the distance from an id to the middle of the only square on the map.
        double[] distances = await report["#map"]
            .EvaluateAsync<double[]>(
                """
                async map => {
                    const context = map.getContext("2d");
                    const texts = {};
                    let square;
                    context.fillText = (text, x, y) => { texts[text] = [x, y]; };
                    context.rect = (x, y, w, h) => { if (w === h) square = [x + w / 2, y + h / 2]; };
                    document.getElementById("zoom-fit").click();
                    await new Promise(requestAnimationFrame);
                    if (texts.beneath) throw new Error("The sensor beneath the relay is labelled.");
                    return ["relay", "leaf"].map(id => Math.hypot(texts[id][0] - square[0], texts[id][1] - square[1]));
                }
                """
            );

        Assert.True(distances[1] > distances[0], $"The ids are {distances[0]} and {distances[1]} pixels away.");
    }

    private Task<BrowserReport> Open(string folder) => Of(browser, PathOf(folder));
}
