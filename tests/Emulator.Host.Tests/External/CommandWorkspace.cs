using System.Text.RegularExpressions;
using Emulator.Host.Templates;

namespace Emulator.Host.Tests.External;

/// <summary>A workspace that holds the Python SDK, the examples and the test protocols.</summary>
public abstract partial class CommandWorkspace : Workspace
{
    /// <summary>Four sensors in a line, and three broadcasts.</summary>
    protected const string Line = "--topology line.csv --range 1.5 --set topology.source=a --set traffic.broadcasts=3";

    protected CommandWorkspace()
    {
        foreach (var (path, text) in EmbeddedFolder.Read("python/wsnemu/"))
            Write($"wsnemu/{path}", text);
        string[] folders = ["docs/examples", "tests/Emulator.Host.Tests/External/Fixtures"];
        foreach (string file in folders.SelectMany(folder => Directory.GetFiles(Path.Combine(Repository, folder))))
            File.Copy(file, PathOf(Path.GetFileName(file)));
        Write("line.csv", "id,x,y\na,0,0\nb,1,0\nc,2,0\nd,3,0\n");
    }

    protected static bool IsRunning(int process)
    {
        try
        {
            // A process that has been killed stays a zombie until its new parent reaps it.
            return !File.ReadAllText($"/proc/{process}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }

    protected int[] ProcessesIn(string log, string phrase) =>
        [
            .. LastNumber()
                .Matches(
                    string.Join(
                        '\n',
                        Read(log).Split('\n').Where(line => line.Contains(phrase, StringComparison.Ordinal))
                    )
                )
                .Select(match => int.Parse(match.Groups[1].Value, provider: null)),
        ];

    private protected async Task Execute(params string[] words)
    {
        using var command = new RunningCommand(new(words[0], words[1..]) { WorkingDirectory = Folder });
        Finished finished = await command.Finish();
        Assert.True(finished.Code == 0, finished.Output + finished.Error);
    }

    [GeneratedRegex("""(\d+)"?}$""", RegexOptions.Multiline)]
    private static partial Regex LastNumber();
}
