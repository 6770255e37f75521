using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Emulator.Nodes.Collections;

/// <summary>Lists of integers in compressed sparse row (CSR) form: all rows end to end in one array.</summary>
/// <param name="Starts">
/// The index in <paramref name="Items"/> at which each row begins, and last the total length.
/// </param>
/// <param name="Items">The items of all rows.</param>
internal readonly record struct CsrRows(ImmutableArray<int> Starts, ImmutableArray<int> Items)
{
    public ReadOnlySpan<int> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Items.AsSpan()[Starts[row]..Starts[row + 1]];
    }
}
