using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Scenarios;

internal sealed record HuntSettings
{
    [Setting("The kinds of fault to try. Default: all that the network allows.")]
    public IReadOnlyList<string>? Kinds { get; init; }

    [Setting("The most faults in one run, beside the scenario's own.", Min = 0, Max = 1000)]
    public int MaxFaults { get; init; } = 5;

    [Setting(
        "How hard a fault can hit: at 1, up to half the sensors, all frames, or a whole battery.",
        Above = 0,
        Max = 1
    )]
    public double Strength { get; init; } = 0.7;

    [Setting(
        "Faults begin within this many intervals of the start, and last up to half as long.",
        Min = 1,
        Max = 100_000
    )]
    public int Intervals { get; init; } = 10;
}
