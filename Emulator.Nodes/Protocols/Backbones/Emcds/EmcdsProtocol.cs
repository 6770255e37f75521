using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones.Elections;

namespace Emulator.Nodes.Protocols.Backbones.Emcds;

[Protocol(
    "emcds",
    "Elects a small connected dominating set once, and only its members relay.",
    HasBackbone = true,
    Serves = TrafficPattern.Broadcast | TrafficPattern.Collect
)]
internal record EmcdsSettings : BackboneSettings
{
    [Setting("`literal` is the pruning rule as the paper prints it, which can disconnect the backbone.")]
    public PruneRule Prune { get; init; }

    internal override bool MayDisconnect => Prune == PruneRule.Literal;

    public override Protocol CreateProtocol(Sensor sensor) => new EmcdsProtocol(sensor, this);
}

/// <summary>Runs <see cref="EmcdsSelection"/> once, with the degree as key. It never rebuilds or repairs.</summary>
internal sealed class EmcdsProtocol(Sensor sensor, EmcdsSettings settings)
    : BackboneProtocol(sensor, settings, threshold: null)
{
    protected override long Key(int build, int degree) => degree;

    protected override RelaySelection CreateSelection(ElectionContext context) =>
        new EmcdsSelection(context, settings.Prune);
}
