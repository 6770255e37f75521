using Emulator.Host.Formats;

namespace Emulator.Host.Sweeps.Tasks;

/// <summary>One run of a sweep, for whichever process is free.</summary>
/// <param name="Number">Its place among the runs that are to be done.</param>
/// <param name="Bundle">What to run.</param>
/// <param name="Seed">With which seed.</param>
internal sealed record SweepTask(int Number, ScenarioBundle Bundle, long Seed);

/// <summary>What came of an <see cref="SweepTask"/>.</summary>
/// <param name="Number">The errand's.</param>
/// <param name="Json">Its <see cref="RunRecord"/>.</param>
internal sealed record SweepTaskResult(int Number, string Json)
{
    public static SweepTaskResult Of(SweepTask task, RunRecord record) => new(task.Number, JsonText.Line(record));

    public RunRecord Read() => JsonText.Parse<RunRecord>(Json);
}
