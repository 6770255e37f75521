using System.Text.Json.Nodes;
using Emulator.Host.Tests.Reports;

namespace Emulator.Host.Tests;

/// <summary>Readings, origins and recurring faults, through the commands that must understand them.</summary>
public class TrafficCommandTests(Chromium browser) : Workspace, IClassFixture<Chromium>
{
    private const string Network = "topology: {generate: grid, nodes: 16, width: 30, height: 30, range: 10}\n";

    private const string Collect =
        Network
        + """
            protocol: {name: ctp}
            energy: {initial: 100000}
            traffic: {pattern: collect, broadcasts: 10}
            faults: [{at: 20s, mute: ["16"], for: 10s, every: 40s, times: 2}]
            """;

    [Fact]
    public async Task Readings_are_traced_explained_and_the_same_on_two_workers()
    {
        Write("s.yaml", Collect);
        JsonNode result = await Json("run s.yaml --trace --out alone");
        await Json("run s.yaml --trace --workers 2 --out two");
        JsonNode why = await Json("why alone");
        JsonNode one = await Json("why alone --sensor 16 --broadcast 2");

        AssertSameResults("alone", "two");
        Assert.Equal((150, 148), ((int)result["readings"]!["sent"]!, (int)result["readings"]!["delivered"]!));
        Assert.Equal(8, Rows("alone/deliveries.csv").Count(row => row[1] == "16"));
        Assert.Equal(148, Rows("alone/deliveries.csv").Length);
        Assert.Equal((2, "dropped"), ((int)why["misses"]!, (string?)why["causes"]![0]!["cause"]));
        Assert.Equal(("dropped", 1), ((string?)one["cause"], (int)one["fault"]!));
    }

    [Theory]
    [InlineData("all")]
    [InlineData("[\"3\", \"7\"]")]
    [InlineData("{fraction: 0.25}")]
    public async Task Each_form_of_origins_is_written_so_that_it_replays(string origins)
    {
        Write("s.yaml", Network + $"traffic: {{origins: {origins}, arrivals: poisson, broadcasts: 8}}");

        await Json("run s.yaml --out run");

        await Json("replay run");
        Assert.Contains(Rows("run/broadcasts.csv"), row => row[6] != "1");
    }

    [Fact]
    public async Task Traffic_that_cannot_be_served_or_planned_is_refused_with_its_line()
    {
        Write("s.yaml", "protocol: {name: flooding}\ntraffic: {pattern: collect}\n");

        (await Wsnemu("run s.yaml")).AssertRefused("s.yaml:2");
        (await Wsnemu("run --set traffic.origins=everyone")).AssertRefused("source, all, a list of ids");
        (await Wsnemu("plan --algorithm mebs --set traffic.origins=all")).AssertRefused("cannot be planned for");
    }

    [Fact]
    public async Task A_sweep_has_the_readings_and_each_occurrence_of_a_fault()
    {
        Write("s.yaml", Collect);
        Write("study.yaml", "scenario: s.yaml\nseeds: 2\nvary:\n  protocol.queue: [8, 32]\n");

        await Json("sweep study.yaml --out sweep");

        Assert.Contains("recovery.1.2.extra_deliveries_missed", Read("sweep/summary.csv"));
        Assert.Contains("Complete intervals", Read("sweep/figures/broadcasts.complete.svg"));
        Assert.True(File.Exists(PathOf("sweep/figures/readings.delivery_ratio.svg")));
        Assert.False(File.Exists(PathOf("sweep/figures/broadcasts.delivery_ratio.svg")));
    }

    [DataTheory]
    [InlineData("grenoble-2018.k7.gz", 0.99)]
    [InlineData("intel-lab-connectivity.txt", 0.95)]
    public async Task Ctp_collects_on_measured_links(string file, double share)
    {
        Write("s.yaml", "protocol: {name: ctp}\nradio: {mac: csma}\nenergy: {initial: 1000000}\n");
        const string Traffic = "traffic={pattern: collect, interval: 1min, broadcasts: 60}";
        string links = Path.Combine(DataTheoryAttribute.Folder!, "links", file);

        JsonNode result = await Json("run s.yaml", "--set", Traffic, "--topology", links);

        Assert.InRange((double)result["readings"]!["delivery_ratio"]!, share, 1);
    }

    [BrowserFact]
    public async Task The_report_shows_readings_and_each_occurrence_of_a_fault()
    {
        await Json("run --out run", Write("s.yaml", Collect));

        await using BrowserReport report = await BrowserReport.Of(browser, PathOf("run"));

        Assert.StartsWith("98.6", await report.Tile("Delivery"));
        Assert.Contains("of 10 intervals lost no reading", await report.Text("#tiles"));
        Assert.DoesNotContain("Bound", await report.Text("#tiles"));
        Assert.Contains("Fault 1.2: mute", await report.Text("body"));
    }
}
