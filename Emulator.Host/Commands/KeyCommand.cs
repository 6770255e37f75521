using System.CommandLine;
using Emulator.Host.Cluster.Security;
using Emulator.Host.Files;
using Emulator.Host.Terminal;

namespace Emulator.Host.Commands;

internal sealed class KeyCommand : CliCommand
{
    private readonly Argument<string> _file = new("file")
    {
        Description = "The file to create, which only you may read.",
    };

    public KeyCommand()
        : base("key", "Make a cluster key.") => Add(_file);

    public override Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        string path = arguments.GetRequiredValue(_file);
        using (StreamWriter file = OutputFile.CreateNamed(path, isSecret: true))
            file.Write(ClusterKey.Generate().Pem);
        Output.Line(
            $"Wrote {path}. Copy it to each machine and give it with --key. Whoever has it can join your cluster."
        );
        return Task.FromResult(ExitCode.Done);
    }
}
