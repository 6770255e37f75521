using Akka.Event;

namespace Emulator.Host.Hosting;

/// <summary>
/// Akka logs through this while it starts and stops. The default logger writes to standard output, which is reserved
/// for results.
/// </summary>
internal sealed class StartupLogger : MinimalLogger
{
    protected override void Log(object message) => Serilog.Log.Debug("{Message}", message.ToString());
}
