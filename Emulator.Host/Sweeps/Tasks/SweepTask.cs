using Emulator.Host.Formats;
using Emulator.Nodes.Messages;

namespace Emulator.Host.Sweeps.Tasks;

/// <summary>One run of a sweep, which any process can execute.</summary>
/// <param name="Number">Its index among the runs still to do.</param>
/// <param name="Bundle">The scenario and its files.</param>
/// <param name="Seed">The seed.</param>
/// <param name="Dispatcher">How the sensors' actors are scheduled.</param>
internal sealed record SweepTask(
    int Number,
    ScenarioBundle Bundle,
    long Seed,
    SensorDispatcher Dispatcher = SensorDispatcher.Inline
);

/// <summary>The result of a <see cref="SweepTask"/>.</summary>
/// <param name="Number">The task's number.</param>
/// <param name="Json">The <see cref="RunRecord"/>, as JSON.</param>
internal sealed record SweepTaskResult(int Number, string Json)
{
    public static SweepTaskResult Of(SweepTask task, RunRecord record) => new(task.Number, JsonText.Line(record));

    public RunRecord Read() => JsonText.Parse<RunRecord>(Json);
}
