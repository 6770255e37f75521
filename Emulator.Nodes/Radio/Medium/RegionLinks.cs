using System.Collections.Immutable;
using Emulator.Nodes.Api;
using Emulator.Nodes.Collections;

namespace Emulator.Nodes.Radio.Medium;

/// <summary>The part of the link graph that one region needs. A slot is a sensor's index within its region.</summary>
/// <param name="HaloSensors">
/// The sensors of other regions that some sensor of this region can hear, or whose frames it passes along.
/// </param>
/// <param name="Listeners">
/// The slots in range of each slot, and in further rows those in range of each halo sensor.
/// </param>
/// <param name="Crossings">For each row, the borders that its frames cross. Empty if there is one region.</param>
/// <param name="Prrs">
/// For each item of <paramref name="Listeners"/>, the link's packet reception ratio (PRR). Empty if no link is lossy.
/// </param>
/// <param name="Levels">Likewise each link's <see cref="LinkState.Level"/>. Empty but under the SINR model.</param>
/// <param name="Positions">Where each slot's sensor is. Empty if the network has no positions.</param>
/// <param name="Weak">Under the SINR model, the signals that <paramref name="Listeners"/> leaves out.</param>
internal sealed record RegionLinks(
    ImmutableArray<SensorId> HaloSensors,
    CsrRows Listeners,
    ImmutableArray<Crossing> Crossings,
    ImmutableArray<int> Prrs,
    ImmutableArray<int> Levels,
    ImmutableArray<Location> Positions,
    WeakSignals? Weak = null
)
{
    /// <summary>A PRR of 1. PRRs are fixed-point integers, so that no machine can round one differently.</summary>
    public const int PrrScale = 1 << 20;

    /// <summary>In place of a PRR: the signal collides with others, but is neither received nor sensed.</summary>
    public const int InterferenceOnly = -1;

    public int Slots => Listeners.Starts.Length - 1 - HaloSensors.Length;

    public LinkRow LinksFrom(int row) => new(RowOf(Prrs, row), RowOf(Levels, row));

    private ReadOnlySpan<int> RowOf(ImmutableArray<int> values, int row) =>
        values.IsEmpty ? [] : values.AsSpan()[Listeners.Starts[row]..Listeners.Starts[row + 1]];
}
