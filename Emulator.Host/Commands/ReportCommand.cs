using System.CommandLine;
using Emulator.Host.Hosting;
using Emulator.Host.Reports;
using Emulator.Host.Results;
using Emulator.Host.Sweeps;
using Emulator.Host.Terminal;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Commands;

internal sealed class ReportCommand : CliCommand
{
    private readonly Argument<string> _folder = new("dir") { Description = "The folder of a run, a hunt or a sweep." };

    private readonly Option<string> _figures = new("--figures")
    {
        Description = "Also write a sweep's charts as PDF files, beside the SVG files.",
        HelpName = "pdf",
    };

    public ReportCommand()
        : base("report", "Write a results folder's report.html again.")
    {
        Add(_folder);
        Add(_figures);
    }

    public override Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        string folder = arguments.GetRequiredValue(_folder);
        if (File.Exists(folder))
            throw new InputException(folder, "this is a file. Name the folder that holds it.");
        if (!Directory.Exists(folder))
            throw new InputException(folder, "no such folder.");

        if (arguments.GetValue(_figures) is { } format)
            WriteFigures(folder, format);
        WritePage(folder);
        Output.Line(ReportPage.PathIn(folder));
        return Task.FromResult(ExitCode.Done);
    }

    /// <summary>The kind of a folder is known by the file that it gets when its work ends.</summary>
    private static void WritePage(string folder)
    {
        if (File.Exists(Path.Combine(folder, ResultsFolder.ResultFile)))
            RunReport.Write(folder);
        else if (File.Exists(Path.Combine(folder, HuntFiles.Result)))
            HuntReport.Write(folder);
        else if (StudiesIn(folder) is [_, ..] studies)
            SweepReport.Write(folder, studies);
        else
            throw NothingToReport(folder);
    }

    private static InputException NothingToReport(string folder)
    {
        string files = Spelling.OneOf([ResultsFolder.ResultFile, HuntFiles.Result, SweepFolder.ResultFile]);
        return new InputException(folder, $"there is no {files} here, so there is nothing to report.");
    }

    private static void WriteFigures(string folder, string format)
    {
        if (format != "pdf")
            throw new InputException($"--figures {format}", "the only format is pdf. A sweep always writes SVG files.");
        string[] studies = StudiesIn(folder);
        if (studies.Length == 0)
            throw new InputException(folder, "--figures needs a sweep, and there is none here.");

        var warnings = new List<string>();
        foreach (string svgPath in studies.SelectMany(study => SweepReport.ChartPaths(Path.Combine(folder, study))))
            Output.Line(PdfFigures.Write(svgPath, warnings));
        Logs.Warn(warnings);
    }

    /// <summary>Returns the paths of the studies, relative to the folder. The folder may be a study itself.</summary>
    private static string[] StudiesIn(string folder) =>
        File.Exists(Path.Combine(folder, SweepFolder.ResultFile)) ? [""] : SweepReport.StudiesBelow(folder);
}
