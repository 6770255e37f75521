namespace Emulator.Nodes.Protocols.Backbones.Elections;

/// <summary>
/// What the source learns about a backbone as the election closes. The source itself is in neither sum.
/// </summary>
/// <param name="Energy">The relays' summed energy, in quanta.</param>
/// <param name="RelayCost">What one broadcast takes from that sum.</param>
/// <param name="Depth">The most hops from the source to a relay.</param>
/// <param name="HasSpentRelay">Whether the election itself has left a relay with too little for a broadcast.</param>
internal readonly record struct BackboneMetrics(Int128 Energy, Int128 RelayCost, int Depth, bool HasSpentRelay)
{
    public static BackboneMetrics operator +(BackboneMetrics a, BackboneMetrics b) =>
        new(
            a.Energy + b.Energy,
            a.RelayCost + b.RelayCost,
            Math.Max(a.Depth, b.Depth),
            a.HasSpentRelay || b.HasSpentRelay
        );
}
