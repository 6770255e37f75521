using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using Emulator.Host.Cluster;
using Emulator.Host.Hosting;
using Emulator.Host.Plugins.External;
using Emulator.Host.Terminal;
using Emulator.Host.UserMessages;
using Serilog;

namespace Emulator.Host.Commands;

/// <summary>Runs the requested command, and turns any failure into one message and an exit code.</summary>
internal static class Cli
{
    public static RootCommand Commands()
    {
        var root = new RootCommand("Emulates wireless sensor networks. To begin, try `wsnemu run`.")
        {
            new RunCommand(),
            new PlanCommand(),
            new TopologyCommand(),
            new SweepCommand(),
            new HuntCommand(),
            new WhyCommand(),
            new ReplayCommand(),
            new ReportCommand(),
            new WorkerCommand(),
            new RunnerCommand(),
            new KeyCommand(),
            new ListCommand(),
            new InitCommand(),
        };
        HelpExamples.AddTo(root);
        return root;
    }

    public static async Task<ExitCode> RunAsync(string[] args)
    {
        ParseResult arguments = Commands()
            .Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            // The parser itself answers --help and --version.
            if (arguments.Action is { Terminating: true } and not ParseErrorAction)
                return (ExitCode)await arguments.InvokeAsync();
            RefuseBadArguments(arguments);
            Logs.Start();
            return await ((CliCommand)arguments.CommandResult.Command).ExecuteAsync(arguments);
        }
        catch (InputException exception)
        {
            Output.Error(exception.Message);
            return ExitCode.BadInput;
        }
        catch (CommandException exception)
        {
            Output.Error(exception.Problem, details: exception.Printed);
            return ExitCode.CheckFailed;
        }
        catch (Exception exception)
        {
            Log.Debug(exception, "The command failed");
            Output.Error(Describe(exception));
            return exception is ClusterException { IsProtocolBug: true } ? ExitCode.CheckFailed : ExitCode.SystemFailed;
        }
        finally
        {
            await Log.CloseAndFlushAsync();
        }
    }

    private static string Describe(Exception exception) =>
        exception switch
        {
            ClusterException => exception.Message,
            IOException or UnauthorizedAccessException => $"the disk failed: {exception.Message}",
            OutOfMemoryException => "there is not enough memory for this run.",
            _ => "this is a bug in wsnemu, and a run.log has its stack if there is one. "
                + $"{exception.GetType().Name}: {exception.Message}",
        };

    private static void RefuseBadArguments(ParseResult arguments)
    {
        Command command = arguments.CommandResult.Command;
        string help = $"See `wsnemu {HelpExamples.WordsOf(command)}--help`.";

        // A misspelt option would otherwise pass for a file name.
        IEnumerable<string> words = arguments
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(result => result.Tokens)
            .Select(token => token.Value)
            .Concat(arguments.UnmatchedTokens);
        if (words.FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal)) is { } option)
        {
            string nearest = Spelling.Nearest(option, [.. command.Options.Select(known => known.Name), "--help"]);
            throw new InputException($"unknown option {option}. The nearest is {nearest}.");
        }

        if (command.Subcommands.Count > 0)
        {
            string choices = Spelling.OneOf(
                command.Subcommands.Where(known => !known.Hidden).Select(known => known.Name)
            );
            throw new InputException(
                arguments.UnmatchedTokens is [var word, ..]
                    ? $"unknown command {InputException.Quote(word)}. Use {choices}."
                    : $"name a command: {choices}."
            );
        }

        if (arguments.Errors is [var error, ..])
            throw new InputException($"{error.Message} {help}");
    }
}
