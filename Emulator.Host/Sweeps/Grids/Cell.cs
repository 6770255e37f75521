using Emulator.Coordinator.Settings;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Sweeps.Tasks;

namespace Emulator.Host.Sweeps.Grids;

/// <summary>One combination of a study's varied values, to be run with every seed.</summary>
/// <param name="Number">Counted from 1, with the last axis changing fastest.</param>
/// <param name="Choices">One value from each axis.</param>
/// <param name="Bundle">The scenario to run, with its files.</param>
/// <param name="Caption">The values in words.</param>
internal sealed record Cell(int Number, IReadOnlyList<Choice> Choices, ScenarioBundle Bundle, string Caption)
{
    /// <summary>The number of the cell that it is compared with, unless it is a baseline itself.</summary>
    public int? Baseline { get; init; }

    /// <summary>The path of its scenario within the results folder.</summary>
    public string File => $"cells/{Number}.yaml";

    /// <summary>The command that repeats one of its runs, from inside the results folder.</summary>
    public string RepeatCommand(string seed) => $"wsnemu {SettingText.Of(Bundle.Mode)} {File} --seed {seed}";
}
