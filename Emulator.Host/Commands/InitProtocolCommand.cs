using System.CommandLine;
using Emulator.Host.Templates;
using Emulator.Host.Terminal;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Commands;

internal sealed class InitProtocolCommand : CliCommand
{
    private readonly Argument<string> _folder = new("dir")
    {
        Description = "A new or empty folder. The protocol is named after it.",
    };
    private readonly Option<string> _from = new("--from")
    {
        Description = "Start from a built-in protocol's source.",
        HelpName = "NAME",
    };
    private readonly Option<string> _language = new("--language")
    {
        Description = "csharp or python. Default: csharp.",
        HelpName = "NAME",
    };

    public InitProtocolCommand()
        : base("protocol", "Write a project with a protocol of your own, its tests, a scenario and a study.")
    {
        Add(_folder);
        Add(_from);
        Add(_language);
    }

    public override Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        string folder = arguments.GetRequiredValue(_folder);
        bool isPython = IsPython(arguments);
        if (folder.Length == 0)
            throw new InputException("the folder's name is empty.");
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
        {
            throw new InputException(
                folder,
                "this exists already, and wsnemu overwrites nothing. Choose a new or empty folder."
            );
        }

        string folderName = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        var project = new ProtocolProject(folderName, arguments.GetValue(_from));
        foreach (var (name, bytes) in isPython ? PythonProject.Files(project.Name) : project.Files())
        {
            string path = Path.Combine(folder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllBytes(path, bytes);
        }

        if (isPython)
        {
            Output.Line($"Wrote the protocol {project.Name} in {folder}. To test and run it:\n");
            Output.Line($"  {PythonProject.Interpreter} -m unittest discover -s {folder}");
        }
        else
        {
            Output.Line($"Wrote the protocol {project.Name} in {folder}. To build, test and run it:\n");
            Output.Line($"  dotnet build {folder}");
            Output.Line($"  dotnet test {Path.Combine(folder, "tests")}");
        }

        Output.Line($"  wsnemu run {Path.Combine(folder, "scenario.yaml")}");
        return Task.FromResult(ExitCode.Done);
    }

    private bool IsPython(ParseResult arguments) =>
        arguments.GetValue(_language) switch
        {
            null or "csharp" => false,
            "python" when arguments.GetValue(_from) is null => true,
            "python" => throw new InputException(
                "--from",
                "the built-in protocols are in C#, so a Python project cannot start from one."
            ),
            var other => throw new InputException($"--language {other}", "must be csharp or python."),
        };
}
