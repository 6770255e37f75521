using System.CommandLine;
using System.Diagnostics;
using Emulator.Host.Cluster;
using Emulator.Host.Commands.Options;
using Emulator.Host.Execution;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.Hosting;
using Emulator.Host.Reports;
using Emulator.Host.Reports.Charts;
using Emulator.Host.Sweeps;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.Sweeps.Processes;
using Emulator.Host.Sweeps.Resuming;
using Emulator.Host.Sweeps.Summaries;
using Emulator.Host.Terminal;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Messages;
using Serilog;

namespace Emulator.Host.Commands;

internal sealed class SweepCommand : CliCommand
{
    private readonly Argument<string?> _study = new("study")
    {
        Description = $"A study file, a folder of them, or one that comes with wsnemu: {StudySource.BuiltInNames}.",
        Arity = ArgumentArity.ExactlyOne,
    };

    private readonly ScenarioOptions _scenario;
    private readonly ExecutionOptions _execution;
    private readonly DispatcherOption _dispatcher;
    private readonly Option<bool> _json = JsonOption();
    private readonly Option<string> _seeds = CliOption.Text(
        "--seeds",
        "N",
        "In place of the study's seeds: a count, or a list such as [3,7]."
    );
    private readonly Option<string> _out = CliOption.Out();
    private readonly Option<bool> _resume = CliOption.Flag(
        "--resume",
        "Do only the runs that --out lacks, or else the latest folder of this study under runs/."
    );
    private readonly Option<bool> _check = CliOption.Flag(
        "--check",
        "Check every cell and count the runs, but do none."
    );

    public SweepCommand()
        : base("sweep", "Run a grid of scenarios over many seeds.")
    {
        _scenario = new ScenarioOptions(this, _study);
        foreach (Option option in (Option[])[_seeds, _out, _resume, _check, _json])
            Add(option);
        _execution = new ExecutionOptions(this, "Runs at a time, here or in each worker. Default: one per core.");
        _dispatcher = new DispatcherOption(this);
    }

    public override async Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        Func<RunExecutor> createExecutor = _execution.Read(arguments);
        SensorDispatcher dispatcher = _dispatcher.Read(arguments);
        var source = StudySource.Open(arguments.GetRequiredValue(_study)!);
        Grid[] grids = BuildGrids(source, arguments);
        if (arguments.GetValue(_check))
            return PrintSizes(grids, arguments.GetValue(_json));
        var locator = new SweepFolderLocator(source, grids);
        string root = arguments.GetValue(_resume)
            ? locator.ForResuming(arguments.GetValue(_out))
            : locator.ForNew(arguments.GetValue(_out));

        using var interrupt = new InterruptHandler();
        var clock = Stopwatch.StartNew();
        var folders = new List<SweepFolder>();
        try
        {
            await using RunExecutor executor = createExecutor();
            foreach (Grid grid in grids)
                folders.Add(new SweepFolder(locator.FolderOf(root, grid), grid));
            Logs.AddFile(Path.Combine(root, "run.log"));
            var work = new SweepWork(folders, dispatcher);
            int earlier = folders.Sum(folder => folder.EarlierRuns);
            Log.Information(
                "{Runs} to do{Earlier}, for {Folder}",
                Wording.Counted(work.Tasks.Count, "run"),
                earlier > 0 ? $" after the {earlier:N0} that are finished" : "",
                root
            );
            ClusterException? failure = await RunAsync(executor, work, interrupt.Token);

            var execution = new SweepExecution(work.Workers, Math.Round(clock.Elapsed.TotalSeconds, 4));
            SweepResult[] results = [.. folders.Select(folder => folder.WriteAll(execution, ChartMaker.Draw))];
            folders.ForEach(folder => SweepReport.Write(folder.Path));
            if (source.IsFolder)
                SweepReport.Write(root, SweepReport.StudiesBelow(root));
            Print(source, results, folders, arguments.GetValue(_json));
            return Conclude(results, failure, arguments.GetValue(_out) is null ? $"--resume --out {root}" : "--resume");
        }
        finally
        {
            folders.ForEach(folder => folder.Dispose());
        }
    }

    /// <summary>
    /// Returns a cluster failure without throwing it, so that the finished runs still get their tables.
    /// </summary>
    private static Task<ClusterException?> RunAsync(RunExecutor executor, SweepWork work, CancellationToken stop) =>
        ProgressBar.ShowDuring(async show =>
        {
            try
            {
                work.Progress.Show = show;
                if (work.Tasks.Count > 0)
                    await executor.SweepAsync(work, stop);
                return null;
            }
            catch (Exception exception) when (exception is OperationCanceledException or ClusterException)
            {
                return exception as ClusterException;
            }
        });

    /// <summary>Chooses the exit code, and tells the user how to resume a sweep that is not finished.</summary>
    private static ExitCode Conclude(SweepResult[] results, ClusterException? failure, string resumeOptions)
    {
        string advice = $"To finish, give the same command with {resumeOptions}";
        if (failure is not null)
            throw new ClusterException($"{failure.Message} {advice}");
        if (results.All(result => result.Runs.Finished == result.Runs.Planned))
            return results.Any(result => result.Problems.Count > 0) ? ExitCode.CheckFailed : ExitCode.Done;
        Log.Information("{Advice}", advice);
        return ExitCode.Interrupted;
    }

    private static ExitCode PrintSizes(Grid[] grids, bool asJson)
    {
        Logs.Warn(grids.SelectMany(grid => grid.Warnings));
        var sizes = grids.Select(grid => new
        {
            grid.Study.Name,
            Cells = grid.Cells.Count,
            Seeds = grid.Study.Seeds.Count,
            Runs = grid.Cells.Count * grid.Study.Seeds.Count,
        });
        if (asJson)
            Output.Line(JsonText.Of(new { Studies = sizes }));
        else
            Output.Table(sizes.Select(size => (size.Name, Describe(size.Cells, size.Seeds, size.Runs))));
        return ExitCode.Done;

        static string Describe(int cells, int seeds, int runs) =>
            $"{Wording.Counted(cells, "cell")} of {Wording.Counted(seeds, "seed")}: {Wording.Counted(runs, "run")}";
    }

    private static void Print(StudySource source, SweepResult[] results, List<SweepFolder> folders, bool asJson)
    {
        foreach (var (result, folder) in results.Zip(folders))
        {
            if (!asJson)
                SweepSummary.Print(result, folder.Path);
            Logs.Warn(result.Warnings.Select(warning => source.IsFolder ? $"{result.Name}: {warning}" : warning));
            if (!asJson && folder != folders[^1])
                Output.Line();
        }

        if (asJson)
            Output.Line(source.IsFolder ? JsonText.Of(new { Studies = results }) : JsonText.Of(results[0]));
    }

    private static bool NamesCode(Cell cell) =>
        SweepTaskRunner.NamesCode(YamlReader.Read(cell.Bundle.Scenario, new Origin(cell.File)));

    private Grid[] BuildGrids(StudySource source, ParseResult arguments)
    {
        Override[] given = [.. _scenario.Overrides(arguments)];
        IEnumerable<Study> studies = source.Studies;
        if (GivenSeeds(arguments, given) is { } seeds)
            studies = studies.Select(study => study with { Seeds = StudyReader.ReadSeeds(seeds) });
        Grid[] grids = [.. studies.Select(study => new Grid(study, given))];
        if (grids.SelectMany(grid => grid.Cells).Any(NamesCode))
            _execution.RequireKey(arguments);
        return grids;
    }

    /// <summary>Returns the seeds from <c>--seeds</c> or <c>--seed</c>, or null if neither is given.</summary>
    private YamlNode? GivenSeeds(ParseResult arguments, Override[] given)
    {
        string? text = arguments.GetValue(_seeds);
        if (given.LastOrDefault(change => change.Key == "seed") is not { Value: var seed })
            return text is null ? null : YamlReader.Read(text, new Origin($"--seeds {text}"));
        if (text is not null)
            throw new InputException(seed.Origin.Where, "this cannot be used with --seeds.");
        return new YamlList(seed.Origin, [seed]);
    }
}
