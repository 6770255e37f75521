namespace Emulator.Host.Tests;

/// <summary>What a release wrote must open in every later one, so the files in tests/released never change.</summary>
public class ReleasedFormatTests : Workspace
{
    private static readonly string Released = Path.Combine(Repository, "tests", "released");

    public ReleasedFormatTests()
    {
        foreach (string file in Directory.GetFiles(Released, "*", SearchOption.AllDirectories))
        {
            string copy = PathOf(Path.GetRelativePath(Released, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
    }

    public static TheoryData<string> Releases =>
        [.. Directory.GetDirectories(Released).Select(folder => Path.GetFileName(folder))];

    [Theory]
    [InlineData("0.2.0/run")]
    [InlineData("0.2.0/collect")]
    public async Task Its_run_replays_with_the_same_digest(string folder) =>
        Assert.True((bool)(await Json($"replay {folder}"))["matches"]!);

    [ProgramFact("python3")]
    public async Task Its_protocol_in_Python_replays_with_the_SDK_of_that_release() =>
        Assert.True((bool)(await Json("replay 0.2.0/python"))["matches"]!);

    [Fact]
    public async Task The_first_releases_mebs_under_loss_replays_to_the_end_and_points_to_what_has_changed()
    {
        Finished replay = await Wsnemu("replay 0.1.0/run");

        Assert.Equal(1, replay.Code);
        Assert.Contains("The replay differs: its digest is", replay.Output);
        Assert.Contains("docs/upgrading.md", replay.Error);
        Assert.True(File.Exists(Path.Combine(Repository, "docs", "upgrading.md")));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_hunt_fails_again(string release)
    {
        Finished minimal = await Wsnemu($"run {release}/hunt/minimal.yaml --out again");
        Assert.Equal(1, minimal.Code);
        Assert.Contains("\"check\": \"backbone\"", Read("again/result.json"));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_study_gives_the_same_summary(string release)
    {
        await Json($"sweep {release}/study.yaml --out again --threads 1");

        // A later version may add rows, and columns at the end.
        string[] rows = File.ReadAllLines(PathOf("again/summary.csv"));
        Assert.All(File.ReadLines(PathOf($"{release}/sweep/summary.csv")), released =>
            Assert.Contains(rows, row => $"{row},".StartsWith($"{released},", StringComparison.Ordinal))
        );
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_folders_give_reports(string release)
    {
        foreach (string folder in (string[])["run", "hunt", "sweep"])
        {
            Finished report = await Wsnemu($"report {release}/{folder}");
            Assert.Equal((0, ""), (report.Code, report.Error));
            Assert.Contains("</html>", Read($"{release}/{folder}/report.html"));
        }
    }
}
