namespace Emulator.Host.Plugins.External;

/// <summary>A protocol's command failed before it had described itself. That is a bug in the protocol.</summary>
internal sealed class CommandException(string message) : Exception(message);
