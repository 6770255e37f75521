using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Emulator.Nodes.Api;

namespace Emulator.Nodes.Radio.Medium;

/// <summary>Lists of numbers, one list per row, packed end to end.</summary>
/// <param name="Starts">Where each row begins in <paramref name="Items"/>, and last the total length.</param>
/// <param name="Items">All rows.</param>
internal readonly record struct CsrRows(ImmutableArray<int> Starts, ImmutableArray<int> Items)
{
    public ReadOnlySpan<int> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Items.AsSpan()[Starts[row]..Starts[row + 1]];
    }
}

/// <summary>Who hears whom, as far as one region needs to know. A slot is a sensor's place in its region.</summary>
/// <param name="HaloSensors">Sensors of other regions that reach into this one.</param>
/// <param name="Listeners">
/// The slots in range of each slot, and in further rows those in range of each outsider.
/// </param>
/// <param name="OtherRegions">The other regions that each slot reaches into.</param>
/// <param name="Prrs">For each listener, the link's chance of delivering a frame. Empty if all are certain.</param>
internal sealed record RegionLinks(
    ImmutableArray<SensorId> HaloSensors,
    CsrRows Listeners,
    CsrRows OtherRegions,
    ImmutableArray<int> Prrs
)
{
    /// <summary>
    /// Chances are whole numbers, so that no machine can round one differently. This one means always.
    /// </summary>
    public const int PrrScale = 1 << 20;

    public ReadOnlySpan<int> PrrsOf(int row) =>
        Prrs.IsEmpty ? [] : Prrs.AsSpan()[Listeners.Starts[row]..Listeners.Starts[row + 1]];

    public int Slots => OtherRegions.Starts.Length - 1;
}
