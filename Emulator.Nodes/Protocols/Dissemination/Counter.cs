using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Dissemination;

[Protocol(
    "counter",
    "A sensor waits a random time, and repeats a broadcast unless it has heard enough copies by then."
)]
internal sealed record CounterSettings : ProtocolSettings
{
    [Setting("A sensor that has heard so many copies, the first included, cancels its own.", Min = 2)]
    public int Copies { get; init; } = 3;

    [Setting(
        "The longest wait. It must be many hops long, or nobody hears a second copy in time.",
        Above = 0,
        Max = 86_400
    )]
    public SimTime Jitter { get; init; } = SimTime.FromMilliseconds(100);

    public override Protocol CreateProtocol(Sensor sensor) => new Counter(sensor, this);
}

/// <summary>Counter-based flooding.</summary>
internal sealed class Counter(Sensor sensor, CounterSettings settings) : Repeater(sensor, settings.Jitter)
{
    protected override bool ShouldRepeat(Broadcast broadcast, int copies) => copies < settings.Copies;
}
