using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Dissemination;

[Protocol("gossip", "Every sensor transmits each broadcast with a fixed probability.")]
internal sealed record GossipSettings : RepeaterSettings
{
    [Setting("The probability that a sensor repeats a broadcast. The source always sends.", Min = 0, Max = 1)]
    public double P { get; init; } = 0.7;

    public override Protocol CreateProtocol(Sensor sensor) => new Gossip(sensor, this);
}

/// <summary>Probabilistic flooding.</summary>
internal sealed class Gossip(Sensor sensor, GossipSettings settings) : Repeater(sensor, settings.Jitter)
{
    protected override bool ShouldRepeat(Broadcast broadcast, int copies) =>
        Sensor.Random("gossip", broadcast.Number) < settings.P;
}
