using Emulator.Host.Formats.Studies;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Summaries;
using Emulator.Host.Sweeps.Tasks;

namespace Emulator.Host.Tests.Sweeps;

public class MergedRunWarningsTests
{
    [Fact]
    public void A_number_that_differs_between_runs_is_given_as_its_range()
    {
        Assert.Equal(
            [
                "In 3 runs, such as seed 1 of cell 4, with the range over them in brackets: "
                    + "Only [9 to 1,200] of 2,000 arrived, or [0.45 to 60]%.",
            ],
            Merge(
                "Only 80 of 2,000 arrived, or 4%.",
                "Only 1,200 of 2,000 arrived, or 60%.",
                "Only 9 of 2,000 arrived, or 0.45%."
            )
        );
    }

    [Fact]
    public void Equal_warnings_keep_their_numbers_and_the_most_frequent_comes_first()
    {
        Assert.Equal(
            ["In 2 runs, such as seed 2 of cell 4: It waits 5ms.", "In seed 1 of cell 4: It lost 3."],
            Merge("It lost 3.", "It waits 5ms.", "It waits 5ms.")
        );
    }

    [Theory]
    [InlineData("It lost 2. Affected: 7 and 9.", ": It lost 2. Affected: 7 and 9.")]
    [InlineData("It lost 2. Affected: a and b.", ": It lost 2.")]
    [InlineData("It lost 1. Affected: 8.", ", with the range over them in brackets: It lost [1 to 2].")]
    public void Sensors_are_named_only_if_every_run_names_the_same(string second, string merged) =>
        Assert.Equal([$"In 2 runs, such as seed 1 of cell 4{merged}"], Merge("It lost 2. Affected: 7 and 9.", second));

    [Fact]
    public void A_long_list_of_different_warnings_is_cut_short()
    {
        string[] merged = Merge([.. Enumerable.Range(0, 26).Select(i => $"Sensor {(char)('a' + i)} is cut off.")]);

        Assert.Equal(MergedRunWarnings.MaxWarnings + 1, merged.Length);
        Assert.StartsWith("The runs gave 6 more kinds of warning.", merged[^1]);
    }

    /// <summary>Merges one warning for each seed, counted from 1.</summary>
    private static string[] Merge(params string[] warnings)
    {
        var cell = new Cell(4, [], new ScenarioBundle(StudyMode.Run, "", []), "");
        IEnumerable<FinishedRun> runs = warnings.Select(
            (text, index) =>
                new FinishedRun(cell, index + 1, new RunRecord { Status = RunStatus.Ok, Warnings = [text] })
        );
        return [.. MergedRunWarnings.Of(runs)];
    }
}
