namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// Totals over the relays of a subtree. They are summed towards the source as an election closes, and leave the source
/// itself out.
/// </summary>
/// <param name="Energy">The relays' summed energy, in quanta.</param>
/// <param name="RelayCost">What one broadcast takes from that sum.</param>
/// <param name="Depth">The largest hop count from the source to a relay.</param>
/// <param name="HasExhaustedRelay">Whether the election has left a relay too little energy for a broadcast.</param>
internal readonly record struct BackboneMetrics(Int128 Energy, Int128 RelayCost, int Depth, bool HasExhaustedRelay)
{
    public static BackboneMetrics operator +(BackboneMetrics a, BackboneMetrics b) =>
        new(
            a.Energy + b.Energy,
            a.RelayCost + b.RelayCost,
            Math.Max(a.Depth, b.Depth),
            a.HasExhaustedRelay || b.HasExhaustedRelay
        );
}
