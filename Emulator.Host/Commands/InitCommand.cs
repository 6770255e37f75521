using System.CommandLine;
using Emulator.Host.Files;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Terminal;

namespace Emulator.Host.Commands;

internal sealed class InitCommand : Command
{
    public InitCommand()
        : base("init", "Write a file or a project to start from.")
    {
        Add(new Template("scenario", "Write a scenario with every key explained.", ScenarioTemplate.Text));
        Add(new InitProtocolCommand());
        Add(new Template("schema", "Write the JSON Schema of scenarios, for an editor.", ScenarioSchema.Text));
    }

    private sealed class Template : CliCommand
    {
        private readonly Argument<string> _file = new("file") { Description = "The file to create." };
        private readonly Func<string> _text;

        public Template(string name, string description, Func<string> text)
            : base(name, description)
        {
            _text = text;
            Add(_file);
        }

        public override Task<ExitCode> ExecuteAsync(ParseResult arguments)
        {
            string path = arguments.GetRequiredValue(_file);
            using (StreamWriter file = OutputFile.CreateNamed(path))
                file.Write(_text());
            Output.Line($"Wrote {path}");
            return Task.FromResult(ExitCode.Done);
        }
    }
}
