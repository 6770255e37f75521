using Emulator.Nodes.Determinism;

namespace Emulator.Nodes.Radio.Phy;

/// <summary>The radio's random streams. Each draw is keyed by a link or a sensor, and by a counter.</summary>
internal sealed class RadioRng(long seed)
{
    public CounterRng Loss { get; } = new(seed, "radio/loss");

    public CounterRng Transmit { get; } = new(seed, "radio/transmit");

    public CounterRng Jitter { get; } = new(seed, "radio/jitter");

    public CounterRng Duplication { get; } = new(seed, "radio/duplication");

    public CounterRng Backoff { get; } = new(seed, "radio/backoff");

    public CounterRng CheckPhase { get; } = new(seed, "radio/check-phase");
}
