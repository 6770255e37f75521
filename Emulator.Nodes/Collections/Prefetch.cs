using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Emulator.Nodes.Collections;

/// <summary>
/// Software prefetching. In a large network each object of the next sensor is a cache miss. A prefetch is only a hint,
/// so it is harmless if the reference is null or the garbage collector moves the object.
/// </summary>
internal static class Prefetch
{
    private const int CacheLine = 64;

    /// <summary>Loads the memory of an object, and of those that were allocated just after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void From(object? first, int bytes)
    {
        if (!Sse.IsSupported)
            return;
        byte* start = (byte*)Unsafe.As<object?, nint>(ref first);
        for (int offset = 0; offset < bytes; offset += CacheLine)
            Sse.Prefetch0(start + offset);
    }

    /// <summary>Loads the first and last of a few items.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Ends(ReadOnlySpan<int> items)
    {
        if (!Sse.IsSupported)
            return;
        int* first = (int*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(items));
        Sse.Prefetch0(first);
        Sse.Prefetch0(first + items.Length - 1);
    }
}
