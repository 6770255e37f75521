using System.CommandLine;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Messages;

namespace Emulator.Host.Commands.Options;

/// <summary>The <c>--dispatcher</c> option of every command that emulates.</summary>
internal sealed class DispatcherOption
{
    private readonly Option<string> _option = CliOption.Text(
        "--dispatcher",
        "inline|standard",
        "Run sensors on their region's thread (inline, the default) or on Akka's stock dispatcher and mailbox, "
            + "which is slower. The result is the same."
    );

    public DispatcherOption(Command command) => command.Add(_option);

    public SensorDispatcher Read(ParseResult arguments) =>
        arguments.GetValue(_option) switch
        {
            null or "inline" => SensorDispatcher.Inline,
            "standard" => SensorDispatcher.Standard,
            var text => throw new InputException($"{_option.Name} {text}", "give inline or standard."),
        };
}
