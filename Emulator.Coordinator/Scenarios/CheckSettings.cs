using Emulator.Nodes.Api;

namespace Emulator.Coordinator.Scenarios;

/// <summary>The choices of <c>checks.on_violation</c>.</summary>
public enum OnViolation
{
    Record,
    Stop,
}

/// <summary>The <c>checks</c> section of a scenario.</summary>
public sealed record CheckSettings
{
    [Setting("A settled backbone must be connected and cover every sensor that can be reached.")]
    public bool Backbone { get; init; } = true;

    [Setting("A backbone owes coverage only over links that deliver this share of frames both ways.", Min = 0, Max = 1)]
    public double MinPdr { get; init; } = 0.5;

    [Setting("100 broadcasts in a row that reach nobody end the run.")]
    public bool Progress { get; init; } = true;

    [Setting("The share of the reachable living sensors that each broadcast must reach.", Above = 0, Max = 1)]
    public decimal? Delivery { get; init; }

    [Setting(
        "The grace after any change: a fault's start or end, a death, or a link made or lost.",
        Min = 0,
        Max = 1e12
    )]
    public SimTime Recovery { get; init; } = SimTime.FromSeconds(50);

    [Setting("Whether the run goes on after a violation. Either way the exit code is 1.")]
    public OnViolation OnViolation { get; init; }

    [Setting("Whether a run with faults is repeated without them, to measure their extra cost. Never in a hunt.")]
    public bool Twin { get; init; } = true;
}
