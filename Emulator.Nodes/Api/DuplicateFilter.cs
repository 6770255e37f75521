using System.Runtime.CompilerServices;
using Emulator.Nodes.Collections;

namespace Emulator.Nodes.Api;

/// <summary>Remembers which broadcasts a sensor has seen. Its memory grows only with the gaps between them.</summary>
public sealed class DuplicateFilter
{
    private NumberSet _seen;

    /// <summary>Notes a broadcast, and says whether this was the first time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsNew(Broadcast broadcast) => _seen.Add(broadcast.Number);
}
