using System.CommandLine.Parsing;
using System.Text.RegularExpressions;

namespace Emulator.Host.Tests.External;

public sealed partial class PythonTutorialTests : Workspace
{
    /// <summary>Runs the page's commands, saves its code, and looks for each line of output that it shows.</summary>
    [ProgramFact("python3")]
    public async Task The_tutorial_works_as_written()
    {
        string page = await File.ReadAllTextAsync(Path.Combine(Repository, "docs", "python.md"));
        var commands = new List<string>();
        string printed = "";
        foreach (Match block in Block().Matches(page))
        {
            string text = block.Groups[2].Value;
            string[] lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            switch (block.Groups[1].Value)
            {
                case "python":
                    Write("pruning/coin.py", text);
                    break;
                case "text":
                    Assert.All(lines, line => Assert.Contains(line, printed, StringComparison.Ordinal));
                    break;
                default:
                    foreach (string line in lines)
                        printed = await Execute([.. CommandLineParser.SplitCommandLine(line)]);
                    commands.AddRange(lines);
                    break;
            }
        }

        Assert.All(["init", "list", "run", "why", "sweep", "hunt"], verb =>
            Assert.Contains(commands, command => command.StartsWith($"wsnemu {verb} ", StringComparison.Ordinal))
        );
    }

    [ProgramTheory("python3")]
    [InlineData("--language rust", "--language rust: must be csharp or python.")]
    [InlineData("--language python --from mebs", "a Python project cannot start from one")]
    public async Task A_project_that_cannot_be_written_is_refused(string options, string message)
    {
        (await Wsnemu($"init protocol mine {options}")).AssertRefused(message);
        Assert.False(Directory.Exists(PathOf("mine")));
    }

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    private async Task<string> Execute(string[] words)
    {
        using RunningCommand? other =
            words[0] == "wsnemu" ? null : new(new(words[0], words[1..]) { WorkingDirectory = Folder });
        Finished finished = await (other ?? StartThrough([], words[1..])).Finish();
        Assert.True(finished.Code == (words[1] == "hunt" ? 1 : 0), $"{string.Join(' ', words)}: {finished.Error}");
        return finished.Output;
    }
}
