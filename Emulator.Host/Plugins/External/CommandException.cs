namespace Emulator.Host.Plugins.External;

/// <summary>A protocol's command failed before it had described itself. That is a bug in the protocol.</summary>
/// <param name="problem">What it did wrong.</param>
/// <param name="printed">The last lines that it printed.</param>
internal sealed class CommandException(string problem, string printed = "")
    : Exception(
        printed.Length == 0 ? problem : $"{problem} The last line that it printed was: {printed.Split('\n')[^1]}"
    )
{
    public string Problem => problem;

    public string Printed => printed;
}
