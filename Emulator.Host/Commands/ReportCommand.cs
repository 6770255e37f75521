using System.CommandLine;
using Emulator.Host.Reports;
using Emulator.Host.Results;
using Emulator.Host.Sweeps;
using Emulator.Host.Terminal;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Commands;

internal sealed class ReportCommand : CliCommand
{
    /// <summary>Each kind of folder, by the file that it gets when its work ends.</summary>
    private static readonly (string File, Action<string> Write)[] Kinds =
    [
        (ResultsFolder.ResultFile, RunReport.Write),
        (HuntFiles.Result, HuntReport.Write),
        (SweepFolder.ResultFile, SweepReport.Write),
    ];

    private readonly Argument<string> _folder = new("dir") { Description = "The folder of a run, a hunt or a sweep." };

    public ReportCommand()
        : base("report", "Write a results folder's report.html again.") => Add(_folder);

    public override Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        string folder = arguments.GetRequiredValue(_folder);
        if (!Directory.Exists(folder))
        {
            throw new InputException(
                folder,
                File.Exists(folder) ? "this is a file. Name the folder that holds it." : "no such folder."
            );
        }

        if (Array.Find(Kinds, kind => File.Exists(Path.Combine(folder, kind.File))).Write is { } write)
        {
            write(folder);
        }
        else if (SweepReport.StudiesBelow(folder) is [_, ..] studies)
        {
            SweepReport.Write(folder, studies);
        }
        else
        {
            throw new InputException(
                folder,
                $"there is no {Spelling.OneOf(Kinds.Select(kind => kind.File))} here, so there is nothing to report."
            );
        }

        Output.Line(ReportPage.PathIn(folder));
        return Task.FromResult(ExitCode.Done);
    }
}
