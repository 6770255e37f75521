using System.CommandLine;

namespace Emulator.Host.Commands;

/// <summary>One of wsnemu's commands.</summary>
internal abstract class CliCommand(string name, string description) : Command(name, description)
{
    public abstract Task<ExitCode> ExecuteAsync(ParseResult arguments);

    protected static Option<bool> JsonOption() =>
        new("--json") { Description = "Print one JSON object and nothing else." };
}
