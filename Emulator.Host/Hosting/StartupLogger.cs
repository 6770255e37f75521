using Akka.Event;

namespace Emulator.Host.Hosting;

/// <summary>
/// Akka logs through this while it starts and stops. Its own writes to standard output, which belongs to the result.
/// </summary>
internal sealed class StartupLogger : MinimalLogger
{
    protected override void Log(object message) => Serilog.Log.Debug("{Message}", message.ToString());
}
