using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Emulator.Host.Tests;

/// <summary>A temporary folder in which to run the real command.</summary>
public abstract class Workspace : IDisposable
{
    private readonly List<RunningCommand> _started = [];

    protected static string Repository { get; } = FindRepository();

    protected static string Dotnet { get; } = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    protected string Folder { get; } = Directory.CreateTempSubdirectory("wsnemu-test-").FullName;

    public void Dispose()
    {
        _started.ForEach(command => command.Dispose());
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    internal static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Emulator.sln")))
            folder = folder.Parent!;
        return folder.FullName;
    }

    /// <summary>Waits for something that must happen. The limit only keeps a broken build from hanging.</summary>
    protected static async Task Until(Func<bool> condition)
    {
        using var limit = new CancellationTokenSource(RunningCommand.Limit);
        while (!condition())
            await Task.Delay(10, limit.Token);
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), text);
        return name;
    }

    /// <summary>The file's text so far, even while it is being written, or nothing if it is not there yet.</summary>
    protected string Read(string name)
    {
        if (!File.Exists(PathOf(name)))
            return "";
        using var reader = new StreamReader(
            new FileStream(PathOf(name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
        );
        return reader.ReadToEnd();
    }

    protected string[][] Rows(string name) => [.. File.ReadLines(PathOf(name)).Skip(1).Select(line => line.Split(','))];

    /// <summary>
    /// Starts wsnemu. The first string is split at spaces, and those in <paramref name="more"/> are not.
    /// </summary>
    private protected RunningCommand Start(string arguments, params string[] more) =>
        StartThrough([], [.. arguments.Split(' '), .. more]);

    private protected RunningCommand StartThrough(string[] launcher, string[] arguments)
    {
        string[] words = [.. launcher, Dotnet, Path.Combine(AppContext.BaseDirectory, "wsnemu.dll"), .. arguments];
        _started.Add(new RunningCommand(new ProcessStartInfo(words[0], words[1..]) { WorkingDirectory = Folder }));
        return _started[^1];
    }

    private protected Task<Finished> Wsnemu(string arguments, params string[] more) => Start(arguments, more).Finish();

    protected async Task<JsonNode> Json(string arguments, params string[] more) =>
        (await Wsnemu(arguments, [.. more, "--json"])).Json();

    /// <summary>Asserts that two results folders agree in everything but <c>execution</c> and the log.</summary>
    protected void AssertSameResults(string expected, string actual)
    {
        Assert.Equal(Files(expected), Files(actual));
        Assert.Contains("sensors.csv", Files(actual));
        Assert.All(Files(expected), file =>
            Assert.Equal(
                Read($"{expected}/{file}").Split("\"execution\"")[0],
                Read($"{actual}/{file}").Split("\"execution\"")[0]
            )
        );

        string[] Files(string folder) =>
            [
                .. Directory
                    .GetFiles(PathOf(folder))
                    .Select(path => Path.GetFileName(path))
                    .Where(name => name != "run.log")
                    .Order(),
            ];
    }
}
