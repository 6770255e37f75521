using Emulator.Host.Formats.Studies;
using Emulator.Host.Results;
using Emulator.Host.Sweeps.Grids;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Sweeps.Resuming;

/// <summary>
/// Chooses the results folder of a new sweep, or finds and checks the folder that <c>--resume</c> continues.
/// </summary>
internal sealed class SweepFolderLocator(StudySource source, IReadOnlyList<Grid> grids)
{
    private const string Runs = "runs";

    /// <summary>Returns one study's folder within the sweep's folder.</summary>
    public string FolderOf(string root, Grid grid) => source.IsFolder ? Path.Combine(root, grid.Study.Name) : root;

    /// <param name="given">The user's choice, or null for a new folder under <c>runs</c>.</param>
    public string ForNew(string? given)
    {
        if (given is null)
        {
            string stem = Path.Combine(Runs, $"{DateTime.Now:yyyy-MM-dd-HHmmss}-{source.Name}");
            return Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(attempt => attempt == 1 ? stem : $"{stem}-{attempt}")
                .First(path => !Path.Exists(path));
        }

        if (HasBegun(given) && FirstMismatchedFolder(given) is null)
        {
            throw new InputException(
                $"--out {given}",
                "this folder already holds runs of this study. Add --resume to finish them, or choose a new folder."
            );
        }

        ResultsFolder.CheckUsable(given);
        return given;
    }

    /// <param name="given">
    /// The user's choice, or null for the latest folder under <c>runs</c> that holds this study.
    /// </param>
    public string ForResuming(string? given)
    {
        if (given is null)
            return FindLatest();
        if (FirstMismatchedFolder(given) is { } other)
        {
            throw new InputException(
                other,
                "the runs here are of other cells, other input files or another build of wsnemu. Only seeds, "
                    + "figures, baseline and title may change before --resume."
            );
        }

        foreach (Grid grid in grids)
            RefuseResultsWithoutJournal(FolderOf(given, grid));

        // A sweep that was killed before it began its journal has nothing to lose, so a script may always say --resume.
        if (!grids.Any(grid => Directory.Exists(FolderOf(given, grid))))
            ResultsFolder.CheckUsable(given);
        return given;
    }

    /// <summary>
    /// Only the journal says which runs are done, and starting again would overwrite the folder's tables.
    /// </summary>
    private static void RefuseResultsWithoutJournal(string folder)
    {
        if (!Directory.Exists(folder) || SweepJournal.FingerprintIn(folder) is not null)
            return;
        IEnumerable<string?> names = Directory.EnumerateFileSystemEntries(folder).Select(Path.GetFileName);
        if (names.All(name => name is SweepJournal.FileName or SweepJournal.LockFileName))
            return;
        throw new InputException(
            Path.Combine(folder, SweepJournal.FileName),
            "this file is missing or empty, and --resume needs it to know which runs are finished. "
                + "Restore it, or start again with a new --out."
        );
    }

    private string FindLatest()
    {
        string[] roots = Directory.Exists(Runs) ? Directory.GetDirectories(Runs) : [];
        string? latest = roots
            .Where(root => HasBegun(root) && FirstMismatchedFolder(root) is null)
            .MaxBy(Directory.GetLastWriteTimeUtc);
        if (latest is not null)
            return ForResuming(latest);
        throw new InputException(
            "--resume",
            $"no folder under {Runs} holds a {SweepJournal.FileName} of this study as it is now. "
                + "Name its folder with --out."
        );
    }

    private bool HasBegun(string root) =>
        grids.Any(grid => SweepJournal.FingerprintIn(FolderOf(root, grid)) is not null);

    private string? FirstMismatchedFolder(string root) =>
        grids
            .Where(grid => SweepJournal.FingerprintIn(FolderOf(root, grid)) is { } found && found != grid.Fingerprint)
            .Select(grid => FolderOf(root, grid))
            .FirstOrDefault();
}
