using Akka.Actor.Setup;
using Emulator.Nodes.Actors;

namespace Emulator.Host.Hosting;

/// <summary>
/// Writes each region's work in each window to the file that <c>WSNEMU_WINDOW_LOG</c> names. It is the input of
/// <c>tests/benchmarks/estimate.py</c>.
/// </summary>
internal static class WindowLog
{
    public static ActorSystemSetup AddTo(ActorSystemSetup setup)
    {
        if (Environment.GetEnvironmentVariable("WSNEMU_WINDOW_LOG") is not { Length: > 0 } path)
            return setup;
        var file = TextWriter.Synchronized(new StreamWriter(path) { AutoFlush = true });
        file.WriteLine("region,start_us,copies,border_copies,crossing_frames");
        return setup.And(
            new WindowHook(work =>
                file.WriteLine(
                    $"{work.Region},{work.Start.Microseconds},{work.Copies},{work.BorderCopies},{work.CrossingFrames}"
                )
            )
        );
    }
}
