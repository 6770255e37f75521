namespace Emulator.Host.Tests.Reports;

public class ReportCommandTests : Workspace
{
    private const string Tiny =
        "--set topology.nodes=5 --set topology.width=30 --set topology.height=30 --set traffic.broadcasts=2";

    [Fact]
    public async Task It_writes_the_same_report_again_and_keeps_it_when_the_folder_is_damaged()
    {
        string digest = (string)(await Json($"run {Tiny} --out run"))["digest"]!;
        string page = Read("run/report.html");
        Directory.Move(PathOf("run"), PathOf("moved"));
        File.Delete(PathOf("moved/report.html"));

        Finished again = await Wsnemu("report moved");
        Assert.Equal((0, Path.Combine("moved", "report.html")), (again.Code, again.Output.Trim()));
        Assert.Equal(page, Read("moved/report.html"));

        Write("moved/result.json", Read("moved/result.json").Replace(digest, "0123456789abcdef"));
        await AssertRefused("moved", "timeline.json.gz: this is of another run");
        string timeline = PathOf("moved/timeline.json.gz");
        File.WriteAllBytes(timeline, File.ReadAllBytes(timeline)[..^20]);
        await AssertRefused("moved", "timeline.json.gz: this gzip file is damaged or cut short");
        Assert.Equal(page, Read("moved/report.html"));

        Assert.Equal(digest, (string?)(await Json($"run {Tiny} --no-report --out bare"))["digest"]);
        Assert.False(File.Exists(PathOf("bare/report.html")));
        await AssertRefused("bare", "there is no timeline.json.gz here");
    }

    [Fact]
    public async Task A_folder_of_studies_gets_one_page_for_all_and_takes_in_only_its_own_charts()
    {
        foreach (string name in (string[])["one", "two"])
            Write($"studies/{name}.yaml", $"title: Study {name}\nseeds: 1\nvary: {{topology.range: [35, 40]}}\n");
        await Json($"sweep studies {Tiny} --threads 1 --out all");
        string page = Read("all/report.html");
        File.Delete(PathOf("all/report.html"));

        Assert.Equal((0, page), ((await Wsnemu("report all")).Code, Read("all/report.html")));
        Assert.All(["Study one", "Study two"], title => Assert.Contains(title, page));
        Assert.DoesNotContain("Study two", Read("all/one/report.html"));

        Write("all/one/sweep.json", Read("all/one/sweep.json").Replace("\"figures/", "\"../two/figures/"));
        await AssertRefused("all/one", "each of the figures must name a file in figures/");
    }

    [Theory]
    [InlineData("nowhere", "nowhere: no such folder")]
    [InlineData("odd/hunt.json", "this is a file")]
    [InlineData(".", "there is no result.json, hunt.json or sweep.json here")]
    [InlineData("odd", "hunt.json:2: this is not valid JSON")]
    public Task What_is_no_results_folder_is_refused(string folder, string message)
    {
        Write("odd/hunt.json", "{\n,");
        return AssertRefused(folder, message);
    }

    private async Task AssertRefused(string folder, string message)
    {
        Finished report = await Wsnemu("report", folder);
        Assert.Equal(2, report.Code);
        Assert.Contains(message, report.Error);
    }
}
