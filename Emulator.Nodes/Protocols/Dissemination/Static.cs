using System.Collections.Immutable;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Protocols.Dissemination;

/// <summary>The relays as a scenario gives them: a list of ids, or the name of the planner that chooses them.</summary>
internal sealed record RelayChoice(string? Planner, IReadOnlyList<string>? Ids)
{
    public override string ToString() => Planner ?? $"[{string.Join(", ", Ids!)}]";
}

[Protocol(
    "static",
    "A baseline, not a distributed protocol: the relays are fixed before the run.",
    HasBackbone = true,
    UsesOneWayLinks = true
)]
internal sealed record StaticSettings : RepeaterSettings
{
    [Setting("The relays' ids, or the name of the planner that chooses them. The source always sends.")]
    public RelayChoice Relays { get; init; } = new("greedy-h", null);

    /// <summary>The relays' addresses, sorted. The coordinator fills them in when it deploys the sensors.</summary>
    public ImmutableArray<int> Addresses { get; init; } = [];

    public override Protocol CreateProtocol(Sensor sensor)
    {
        bool isRelay = sensor.IsSource || Addresses.BinarySearch(sensor.Id.Index) >= 0;
        return new Static(sensor, Jitter, isRelay);
    }
}

/// <summary>A fixed backbone. Each sensor has its role in its firmware, and keeps it whatever happens.</summary>
internal sealed class Static(Sensor sensor, SimTime jitter, bool isRelay) : Repeater(sensor, jitter)
{
    public override void OnBoot() => Sensor.DeclareRole(election: 0, isRelay, parent: null);

    protected override bool ShouldRepeat(Broadcast broadcast, int copies) => isRelay;
}
