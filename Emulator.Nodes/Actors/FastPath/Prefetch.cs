using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Akka.Actor;

namespace Emulator.Nodes.Actors.FastPath;

/// <summary>
/// A turn walks a chain of ten small objects, from the actor's reference to its protocol, and in a large network each
/// is a cache miss that waits for the last. They were allocated together, so asking for the memory that follows the
/// reference fetches them all at once. It is only a hint, and harmless if the collector has moved them.
/// </summary>
internal static class Prefetch
{
    /// <summary>How many turns ahead to ask.</summary>
    public const int Distance = 3;

    private const int SensorBytes = 1024;
    private const int CacheLine = 64;

    /// <summary>Fewer sensors than this stay in the cache anyway.</summary>
    private const int ManySensors = 5000;

    /// <summary>
    /// Squeezes out the garbage that starting an actor leaves between its parts, which is three times their size.
    /// </summary>
    public static void Prepare(int sensors)
    {
        if (sensors >= ManySensors)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: true);
    }

    public static unsafe void Sensor(IActorRef sensor)
    {
        if (!Sse.IsSupported)
            return;
        byte* start = (byte*)Unsafe.As<IActorRef, nint>(ref sensor);
        for (int offset = 0; offset < SensorBytes; offset += CacheLine)
            Sse.Prefetch0(start + offset);
    }
}
