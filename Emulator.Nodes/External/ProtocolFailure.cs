using Emulator.Nodes.Messages;

namespace Emulator.Nodes.External;

/// <summary>A failure in another process, which stops a sensor as an exception in a C# handler does.</summary>
/// <param name="kind">How it is reported.</param>
/// <param name="summary">The exception's last line, or what the command did wrong.</param>
/// <param name="trace">The command's own stack trace or error output.</param>
internal sealed class ProtocolFailure(SensorEventKind kind, string summary, string trace) : Exception(summary)
{
    public SensorEventKind Kind => kind;

    public string Trace => trace;
}
