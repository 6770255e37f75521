using System.Collections.Immutable;
using Emulator.Nodes.Collections;

namespace Emulator.Nodes.Radio.Medium;

/// <summary>Signals that are too weak to lock on to, and only interfere. Rows are as in the region's links.</summary>
/// <param name="Listeners">The slots that each sender disturbs.</param>
/// <param name="Levels">The level of each item of <paramref name="Listeners"/>.</param>
internal readonly record struct WeakSignals(CsrRows Listeners, ImmutableArray<int> Levels)
{
    public ReadOnlySpan<int> LevelsOf(int row) => Levels.AsSpan()[Listeners.Starts[row]..Listeners.Starts[row + 1]];
}
