namespace Emulator.Host.Tests.Reports;

/// <summary>The charts that a real sweep writes.</summary>
public class SweepFigureTests : Workspace
{
    private const string TinyStudy =
        "mode: plan\nseeds: 2\nscenario: {topology: {nodes: 5, width: 20, height: 20}, planner: {name: emcds}}\n";

    [Fact]
    public async Task No_axis_shows_an_impossible_value_however_wide_the_intervals_are()
    {
        Write(
            "study.yaml",
            """
            scenario:
              topology: {nodes: 6, width: 60, height: 60}
              protocol: {name: flooding}
              traffic: {broadcasts: 3}
            seeds: 2
            vary: {radio.loss: [0, 0.3, 0.6]}
            baseline: {radio.loss: 0}
            figures:
              - {y: broadcasts.delivery_ratio, name: delivery}
              - {y: broadcasts.delivery_ratio, name: paired, paired: true}
              - {y: broadcasts.mean_latency_s, name: latency}
              - {y: broadcasts.complete, name: complete}
            """
        );

        await Json("sweep study.yaml --threads 1 --out out");

        AssertCutOff("delivery", 0, 1);
        AssertCutOff("paired", -1, 1);
        AssertCutOff("latency", 0, double.MaxValue);
        AssertCutOff("complete", 0, 3);

        void AssertCutOff(string name, double min, double max)
        {
            var figure = new SvgFigure(Read($"out/figures/{name}.svg"));
            Assert.Contains("A bar without a cap is cut off where the possible values end.", figure.Texts);
            Assert.Equal(min, figure.YTicks.Min());
            Assert.InRange(figure.YTicks.Max(), min, max);
        }
    }

    [Fact]
    public async Task Report_writes_each_chart_of_each_study_as_pdf()
    {
        Write("studies/one.yaml", TinyStudy + "figures: [{y: size, title: Relays}]");
        Write("studies/two.yaml", TinyStudy + "figures: [{y: size, title: 日本語}]");
        await Json("sweep studies --threads 1 --out all");

        Finished report = await Wsnemu("report all --figures pdf");

        Assert.Equal(0, report.Code);
        Assert.Equal(
            ["all/one/figures/size.pdf", "all/two/figures/size.pdf", "all/report.html"],
            report
                .Output.Replace('\\', '/')
                .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
        );
        Assert.StartsWith("%PDF-", Read("all/one/figures/size.pdf"));
        Assert.Contains("(Relays)", Read("all/one/figures/size.pdf"));
        Assert.Contains("two/figures/size.pdf has question marks", report.Error);
        Assert.DoesNotContain("one/figures", report.Error);
    }

    [Fact]
    public async Task Report_says_why_it_cannot_write_figures()
    {
        await Json("sweep --threads 1 --out out", Write("study.yaml", TinyStudy + "figures: [{y: size}]"));
        Write("out/figures/size.svg", """<svg xmlns="http://www.w3.org/2000/svg"/>""");

        await AssertRefused("out --figures png", "--figures png: the only format is pdf");
        await AssertRefused("out/cells --figures pdf", "--figures needs a sweep");
        await AssertRefused("out --figures pdf", "size.svg: this file holds no chart data");
        Write("out/figures/size.svg", "<svg");
        await AssertRefused("out --figures pdf", "size.svg: this file holds no chart data");

        async Task AssertRefused(string arguments, string message)
        {
            Finished report = await Wsnemu($"report {arguments}");
            Assert.Equal(2, report.Code);
            Assert.Contains(message, report.Error);
        }
    }
}
