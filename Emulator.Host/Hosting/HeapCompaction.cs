using Emulator.Nodes.Actors;

namespace Emulator.Host.Hosting;

/// <summary>
/// Compacts the heap once a large run's sensors exist. Starting an actor leaves three times its size in garbage between
/// its objects, which defeats prefetching. Only the command does this, never the library inside a user's program.
/// </summary>
internal static class HeapCompaction
{
    /// <summary>Fewer sensors than this stay in the cache anyway.</summary>
    private const int MinSensors = 5000;

    public static SensorsCreatedHook Hook { get; } = new(Compact);

    private static void Compact(int sensors)
    {
        if (sensors < MinSensors)
            return;

        // The warm-up must not share the cores with the run.
        WarmUp.Finish();

        // Earlier collections have compacted all but the newest sensors.
        GC.Collect(generation: 1, GCCollectionMode.Forced, blocking: true, compacting: true);
    }
}
