using System.CommandLine;
using Emulator.Host.Commands;

namespace Emulator.Host.Tests;

public class HelpTests : Workspace
{
    [Fact]
    public void Every_command_has_examples_that_parse_as_that_command()
    {
        RootCommand root = Cli.Commands();
        Assert.All(Leaves(root), command =>
        {
            Assert.NotEmpty(HelpExamples.Of(command));
            Assert.All(HelpExamples.Of(command).Select(example => root.Parse(example.Arguments)), parsed =>
            {
                Assert.Empty(parsed.Errors);
                Assert.Same(command, parsed.CommandResult.Command);

                // An option that no longer exists would pass for the scenario's name.
                Assert.DoesNotContain(parsed.Tokens, token =>
                    token.Type != System.CommandLine.Parsing.TokenType.Option && token.Value.StartsWith('-')
                );
            });
        });

        static IEnumerable<Command> Leaves(Command command) =>
            command.Subcommands.Count == 0
                ? [command]
                : command.Subcommands.Where(inner => !inner.Hidden).SelectMany(Leaves);
    }

    [Theory]
    [InlineData("--help", "Commands:", "wsnemu sweep example")]
    [InlineData("worker --help", "--threads", "wsnemu worker --join")]
    public async Task Help_ends_with_examples_and_exits_0(string arguments, string usage, string example)
    {
        Finished help = await Wsnemu(arguments);

        Assert.Equal(0, help.Code);
        Assert.Contains(usage, help.Output.Split("Examples:")[0]);
        Assert.Contains(example, help.Output.Split("Examples:")[1]);
    }
}
