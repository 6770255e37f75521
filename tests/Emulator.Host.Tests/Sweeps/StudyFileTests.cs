using System.Text;
using Emulator.Host.Files;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Tests.Sweeps;

public class StudyFileTests
{
    [Theory]
    [InlineData("topology: {nodes: 5}", "s.yaml:1: this is not a study")]
    [InlineData("seeds: 1\nversion: 2\nnovelty: 1", "s.yaml:2: this study has version 2")]
    [InlineData("seeds: 1\nvaried: {}", "s.yaml:2: unknown key \"varied\" in a study. The nearest known key is vary.")]
    [InlineData("mode: walk", "s.yaml:1: mode must be run or plan")]
    [InlineData("seeds: 0", "s.yaml:1: seeds must be a count")]
    [InlineData("seeds: [1, 2, 1]", "seed 1 is listed twice")]
    [InlineData("scenario: missing.yaml", "s.yaml:1: missing.yaml: no such file.")]
    [InlineData("vary:\n  seed: [1, 2]", "s.yaml:2: seeds are not varied here")]
    [InlineData("vary:\n  topology.range: 30", "s.yaml:2: vary needs a list of values")]
    [InlineData(
        "vary:\n  topology.rnage: [30]",
        "s.yaml:2: unknown key \"topology.rnage\". The nearest known key is topology.range."
    )]
    [InlineData("vary:\n  topology.range: [30, 30.0]", "are the same scenario")]
    [InlineData(
        "vary:\n  topology.range: [30]\n  reach: {far: {topology.range: 50}}",
        "s.yaml:3: topology.range is set by both topology.range and reach."
    )]
    [InlineData(
        "vary:\n  protocol: [{threshold: 0.1}]\n  protocol.threshold: [0.5]",
        "s.yaml:2: protocol.threshold is set by both"
    )]
    [InlineData(
        "vary:\n  protocol.threshold: [0.5]\n  protocol.name: [mebs, flooding]",
        "s.yaml:2: unknown key \"protocol.threshold\""
    )]
    [InlineData("mode: plan\nvary:\n  planner.name: [emcds, oracle]", "s.yaml:3: planner.name must be")]
    [InlineData(
        "mode: plan\nscenario: {planner: {name: mebs}}\nvary:\n  radio.loss: [0, 0.1]",
        "is beyond the mebs planner"
    )]
    [InlineData(
        "baseline: {protocol.name: flooding}\nvary: {topology.range: [30, 40]}",
        "s.yaml:1: the baseline {protocol.name: flooding} is not among the cells"
    )]
    [InlineData(
        "baseline: {protocol.name: mebs}\nvary: {protocol: [{name: mebs}, {name: mebs, threshold: 0.5}]}",
        "s.yaml:1: the baseline {protocol.name: mebs} fits both (protocol mebs) and (protocol mebs, threshold 0.5)."
    )]
    [InlineData(
        "baseline: {protocol.name: mebs}\nvary: {radio.loss: [0, 0.1], protocol: [{name: flooding}, {name: "
            + "mebs}, {name: mebs, threshold: 0.5}]}",
        "fits both"
    )]
    [InlineData(
        "baseline: {reach: near}\nvary: {reach: {far: {topology.range: 50}}}",
        "s.yaml:1: the baseline's reach must be far."
    )]
    [InlineData(
        "figures:\n  - {y: lifetime.partion}",
        "s.yaml:2: no run gives \"lifetime.partion\". The nearest is lifetime.partition."
    )]
    [InlineData("figures:\n  - {y: size, name: ../size}", "s.yaml:2: a figure needs a name of its own")]
    [InlineData(
        "vary: {radio.loss: [0]}\nfigures:\n  - {y: size, x: loss}",
        "s.yaml:3: x is \"loss\", but the study varies radio.loss."
    )]
    [InlineData(
        "figures:\n  - {y: size, paired: true}",
        "s.yaml:2: paired must be false, or true in a study that has a baseline."
    )]
    [InlineData("seeds: 1000000\nvary: {radio.loss: [0, 0.1]}", "are too many")]
    public void A_bad_study_is_refused_with_its_place_and_cause(string study, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => LayOut(study)).Message);

    [Fact]
    public void The_command_line_cannot_overwrite_what_labels_a_cell() =>
        Assert.Contains(
            "the study varies topology.range",
            Assert.Throws<InputException>(() => LayOut("vary: {topology.range: [30]}", "topology.range=40")).Message
        );

    [Fact]
    public void A_mapping_replaces_its_section_before_any_key_in_it_is_set()
    {
        Grid grid = LayOut(
            "scenario: {protocol: {reorder: energy}}\nvary: {protocol.threshold: [0.5], protocol: [{name: mebs}]}"
        );

        Assert.Contains("threshold: 0.5\n  reorder: random", grid.Cells.Single().Bundle.Scenario);
    }

    [Fact]
    public void A_baseline_may_fit_two_values_if_each_has_a_cell_to_be_compared_with()
    {
        Grid grid = LayOut(
            "baseline: {protocol.threshold: 0}\nvary: {protocol: [{threshold: 0}, {threshold: 0.5}, "
                + "{threshold: 0, reorder: energy}, {threshold: 0.5, reorder: energy}]}"
        );

        Assert.Equal([null, 1, null, 3], grid.Cells.Select(cell => cell.Baseline));
    }

    [Fact]
    public void A_key_that_only_some_cells_keep_is_pointed_out()
    {
        Grid grid = LayOut(
            "scenario:\n  energy:\n    model: cc2420\n    initial: 5\nvary: {energy.model: [cc2420, cc2650]}"
        );

        Assert.Equal(
            ["s.yaml:4: energy.initial does not apply to the cells where energy.model is cc2650."],
            grid.Warnings
        );
    }

    [Theory]
    [InlineData("example", 1)]
    [InlineData("paper-a", 12)]
    [InlineData("paper-b", 4)]
    public void Every_cell_of_the_studies_that_come_with_wsnemu_is_good(string name, int studies)
    {
        Grid[] grids = [.. StudySource.Open(name).Studies.Select(study => new Grid(study, []))];

        Assert.Equal(studies, grids.Length);
        Assert.All(grids, grid => Assert.Empty(grid.Warnings));
        Assert.All(grids, grid => Assert.Contains(grid.Cells, cell => cell.Baseline is not null));
    }

    private static Grid LayOut(string study, params string[] settings) =>
        new(
            StudyReader.Read("s", YamlReader.Read(new InputFile("s.yaml", Encoding.UTF8.GetBytes(study)))),
            [.. settings.Select(Override.Parse)]
        );
}
