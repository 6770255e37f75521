using System.CommandLine;
using System.Diagnostics;
using Emulator.Host.Cluster;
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
    private readonly Option<bool> _json = JsonOption();
    private readonly Option<string> _seeds = new("--seeds")
    {
        Description = "In place of the study's seeds: a count, or a list such as [3,7].",
        HelpName = "N",
    };
    private readonly Option<string> _out = new("--out")
    {
        Description = "The results folder. By default a new one under runs/.",
        HelpName = "DIR",
    };
    private readonly Option<bool> _resume = new("--resume")
    {
        Description = "Do only the runs that --out lacks, or else the latest folder of this study under runs/.",
    };
    private readonly Option<bool> _check = new("--check")
    {
        Description = "Check every cell and count the runs, but do none.",
    };

    public SweepCommand()
        : base("sweep", "Run a grid of scenarios over many seeds.")
    {
        _scenario = new ScenarioOptions(this, _study);
        foreach (Option option in (Option[])[_seeds, _out, _resume, _check, _json])
            Add(option);
        _execution = new ExecutionOptions(this, "Runs at a time, here or in each worker. Default: one per core.");
    }

    public override async Task<ExitCode> ExecuteAsync(ParseResult arguments)
    {
        Func<RunExecutor> createExecutor = _execution.Read(arguments);
        var source = StudySource.Open(arguments.GetRequiredValue(_study)!);
        Grid[] grids = BuildGrids(source, arguments);
        if (arguments.GetValue(_check))
            return PrintSizes(grids, arguments.GetValue(_json));
        var locator = new SweepFolderLocator(source, grids);
        string root = arguments.GetValue(_resume)
            ? locator.ForResuming(arguments.GetValue(_out))
            : locator.ForNew(arguments.GetValue(_out));

        using var interruption = new InterruptHandler();
        var clock = Stopwatch.StartNew();
        var folders = new List<SweepFolder>();
        try
        {
            await using RunExecutor executor = createExecutor();
            foreach (Grid grid in grids)
                folders.Add(new SweepFolder(locator.FolderOf(root, grid), grid));
            Logs.AddFile(Path.Combine(root, "run.log"));
            var work = new SweepWork(folders);
            int earlier = folders.Sum(folder => folder.EarlierRuns);
            Log.Information(
                "{Runs} to do{Earlier}, for {Folder}",
                Wording.Counted(work.Tasks.Count, "run"),
                earlier > 0 ? $" after the {earlier:N0} that are finished" : "",
                root
            );
            ClusterException? failure = await RunAsync(executor, work, interruption.Token);

            var execution = new SweepExecution(work.Workers, Math.Round(clock.Elapsed.TotalSeconds, 4));
            SweepResult[] results = [.. folders.Select(folder => folder.WriteAll(execution, ChartMaker.Draw))];
            folders.ForEach(folder => SweepReport.Write(folder.Path));
            if (source.IsFolder)
                SweepReport.Write(root, SweepReport.StudiesBelow(root));
            Print(source, results, folders, arguments.GetValue(_json));
            string advice =
                "To finish, give the same command with "
                + $"--resume{(arguments.GetValue(_out) is null ? $" --out {root}" : "")}";
            if (failure is not null)
                throw new ClusterException($"{failure.Message} {advice}");
            if (results.All(result => result.Runs.Finished == result.Runs.Planned))
                return results.Any(result => result.Problems.Count > 0) ? ExitCode.CheckFailed : ExitCode.Done;
            Log.Information("{Advice}", advice);
            return ExitCode.Interrupted;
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
        {
            Output.Line(JsonText.Of(new { Studies = sizes }));
        }
        else
        {
            Output.Table(
                sizes.Select(size =>
                    (
                        size.Name,
                        $"{Wording.Counted(size.Cells, "cell")} of {Wording.Counted(size.Seeds, "seed")}: "
                            + $"{Wording.Counted(size.Runs, "run")}"
                    )
                )
            );
        }

        return ExitCode.Done;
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

    private Grid[] BuildGrids(StudySource source, ParseResult arguments)
    {
        Override[] given = [.. _scenario.Overrides(arguments)];
        YamlNode? seeds = arguments.GetValue(_seeds) is { } text
            ? YamlReader.Read(text, new Origin($"--seeds {text}"))
            : null;
        if (given.LastOrDefault(change => change.Key == "seed") is { Value: var seed })
        {
            seeds = seeds is null
                ? new YamlList(seed.Origin, [seed])
                : throw new InputException(seed.Origin.Where, "this cannot be used with --seeds.");
        }

        Grid[] grids =
        [
            .. source.Studies.Select(study => new Grid(
                study with
                {
                    Seeds = seeds is null ? study.Seeds : StudyReader.ReadSeeds(seeds),
                },
                given
            )),
        ];
        if (
            grids
                .SelectMany(grid => grid.Cells)
                .Any(cell =>
                    SweepTaskRunner.NamesAssembly(YamlReader.Read(cell.Bundle.Scenario, new Origin(cell.File)))
                )
        )
        {
            _execution.RequireKey(arguments);
        }

        return grids;
    }
}
