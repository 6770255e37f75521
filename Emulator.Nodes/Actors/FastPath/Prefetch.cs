using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Akka.Actor;

namespace Emulator.Nodes.Actors.FastPath;

/// <summary>
/// Software prefetching of the next sensors. A step follows a chain of ten small objects, from the actor's cell to
/// its protocol, and in a large network each is a cache miss. They were allocated together, so prefetching the memory
/// after the cell loads them all at once. It is only a hint, and harmless if the garbage collector has moved them.
/// </summary>
internal static class Prefetch
{
    /// <summary>How many sensors ahead to prefetch.</summary>
    public const int Distance = 3;

    private const int SensorBytes = 1024;
    private const int CacheLine = 64;

    public static unsafe void Sensor(ActorCell sensor)
    {
        if (!Sse.IsSupported)
            return;
        byte* start = (byte*)Unsafe.As<ActorCell, nint>(ref sensor);
        for (int offset = 0; offset < SensorBytes; offset += CacheLine)
            Sse.Prefetch0(start + offset);
    }
}
