using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Dissemination;

[Protocol("flooding", "Every sensor transmits each broadcast once.")]
internal sealed record FloodingSettings : RepeaterSettings
{
    public override Protocol CreateProtocol(Sensor sensor) => new Flooding(sensor, Jitter);
}

/// <summary>Blind flooding, the baseline that every other protocol tries to beat.</summary>
internal sealed class Flooding(Sensor sensor, SimTime jitter) : Repeater(sensor, jitter)
{
    protected override bool ShouldRepeat(Broadcast broadcast, int copies) => true;
}
