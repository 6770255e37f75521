using Emulator.Coordinator.Results;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.Sweeps.Tasks;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Sweeps.Grids;

/// <summary>
/// The cells of a study: the Cartesian product of its axes. Every cell's scenario has been validated.
/// </summary>
internal sealed class Grid
{
    private const int MaxCells = 10_000;

    private readonly IReadOnlyList<Override> _given;
    private readonly ScenarioBundler _bundler;
    private readonly Dictionary<string, Cell> _byFingerprint = [];

    /// <param name="study">The study to expand.</param>
    /// <param name="given">The command line's overrides, which apply to every cell.</param>
    public Grid(Study study, IReadOnlyList<Override> given)
    {
        Study = study;
        _given = given;
        _bundler = new ScenarioBundler(study);
        RefuseTooLarge(study);
        OverrideConflicts.Refuse(study, given);
        List<Cell> cells = CreateCells();
        Cells = cells;
        Warnings = [.. _bundler.Warnings];
        if (study.Baseline is not { } baseline)
            return;
        Cells = [.. cells.Select(cell => cell with { Baseline = BaselineOf(cell, baseline, cells) })];
        RefuseAmbiguous(baseline);
    }

    public Study Study { get; }

    public IReadOnlyList<Cell> Cells { get; }

    public IReadOnlyList<string> Warnings { get; }

    public string EnergyUnit => string.Join(" or ", _bundler.EnergyUnits);

    public string TrafficUnit => string.Join(" or ", _bundler.TrafficUnits);

    /// <summary>
    /// Two studies with equal fingerprints can reuse each other's runs. Their seeds and charts may differ.
    /// </summary>
    public string Fingerprint =>
        ScenarioBundle.Hash(
            string.Join(' ', [BuildInfo.Version, BuildInfo.Build, .. Cells.Select(cell => cell.Bundle.Fingerprint())])
        );

    /// <summary>Returns the Cartesian product, with the last axis changing fastest.</summary>
    public static IEnumerable<Choice[]> Combinations(IEnumerable<Axis> axes)
    {
        IEnumerable<Choice[]> product = [Array.Empty<Choice>()];
        foreach (Axis axis in axes)
            product = from head in product from choice in axis.Choices select (Choice[])[.. head, choice];
        return product;
    }

    private static void RefuseTooLarge(Study study)
    {
        double size = study.Axes.Aggregate(1.0, (product, axis) => product * axis.Choices.Count);
        if (size > MaxCells || size * study.Seeds.Count > StudyReader.MaxRuns)
        {
            throw new InputException(
                study.Name,
                $"{size:N0} cells with {study.Seeds.Count:N0} seeds are too many. "
                    + $"A study has at most {MaxCells:N0} cells and {StudyReader.MaxRuns:N0} runs."
            );
        }
    }

    private static bool IsFixedBy(YamlMap baseline, Axis axis) =>
        axis
            .Choices.SelectMany(choice => choice.Changes)
            .Any(change => baseline.Entries.Keys.Any(key => Overlap(key, change.Key)));

    private static bool Overlap(string key, string other) =>
        OverrideConflicts.IsWithin(key, other) || OverrideConflicts.IsWithin(other, key);

    private List<Cell> CreateCells()
    {
        var cells = new List<Cell>();
        foreach (Choice[] choices in Combinations(Study.Axes))
        {
            var cell = new Cell(cells.Count + 1, choices, CreateBundle(choices, []), Caption(choices));
            string fingerprint = cell.Bundle.Fingerprint();
            if (!_byFingerprint.TryAdd(fingerprint, cell))
            {
                throw new InputException(
                    Study.Name,
                    $"the cells ({_byFingerprint[fingerprint].Caption}) and ({cell.Caption}) are the same scenario."
                );
            }

            cells.Add(cell);
        }

        return cells;
    }

    private string Caption(IEnumerable<Choice> choices) =>
        string.Join("; ", Study.Axes.Zip(choices, (axis, choice) => $"{axis.Key} {choice.Caption}"));

    private ScenarioBundle CreateBundle(Choice[] choices, IEnumerable<Override> last)
    {
        try
        {
            // A section is applied before the keys inside it, whatever their order in the file.
            return _bundler.Create([
                .. choices.SelectMany(choice => choice.Changes).OrderBy(change => change.Key.Count('.')),
                .. _given,
                .. last,
            ]);
        }
        catch (InputException exception) when (choices.Length > 0)
        {
            throw new InputException($"{exception.Message} This is in the cell with {Caption(choices)}.");
        }
    }

    private int? BaselineOf(Cell cell, YamlMap baseline, List<Cell> cells)
    {
        Choice[] choices = [.. cell.Choices];
        var changes = new List<Override>();
        foreach (var (key, value) in baseline.Entries)
        {
            var (index, axis) = Study.Axes.Index().FirstOrDefault(axis => axis.Item.Key == key);
            if (axis?.Choices.FirstOrDefault(choice => choice.Label == ValueLabel.Of(value)) is { } match)
            {
                choices[index] = match;
            }
            else if (axis is null || axis.Choices[0].Changes is [var only] && only.Key == key)
            {
                changes.Add(new Override(key, value));
            }
            else
            {
                throw new InputException(
                    value.Origin.Where,
                    $"the baseline's {key} must be {Spelling.OneOf(axis.Choices.Select(choice => choice.Label))}."
                );
            }
        }

        // The baseline may be written differently from its cell, such as `protocol.name` when the axis is `protocol`.
        Cell? found =
            changes.Count == 0
                ? cells.Find(other => other.Choices.SequenceEqual(choices))
                : _byFingerprint.GetValueOrDefault(CreateBundle(choices, changes).Fingerprint());
        if (found is null)
        {
            throw new InputException(
                baseline.Origin.Where,
                $"the baseline {YamlWriter.Flow(baseline)} is not among the cells. Add it under `vary`."
            );
        }

        return found.Number == cell.Number ? null : found.Number;
    }

    /// <summary>
    /// Refuses a baseline that matches two values of an axis. One cell would be compared with nothing and drawn at 0.
    /// </summary>
    private void RefuseAmbiguous(YamlMap baseline)
    {
        bool[] isFixed = [.. Study.Axes.Select(axis => IsFixedBy(baseline, axis))];
        HashSet<int?> used = [.. Cells.Select(cell => cell.Baseline)];
        foreach (var candidates in Cells.Where(cell => cell.Baseline is null).GroupBy(FreeLabels))
        {
            Cell[] unusedFirst = [.. candidates.OrderBy(cell => used.Contains(cell.Number))];
            if (unusedFirst is [var unused, .., var other] && !used.Contains(unused.Number))
            {
                throw new InputException(
                    baseline.Origin.Where,
                    $"the baseline {YamlWriter.Flow(baseline)} fits both ({unused.Caption}) and "
                        + $"({other.Caption}). Spell it as one of the values under `vary`."
                );
            }
        }

        string FreeLabels(Cell cell) =>
            string.Join('\n', cell.Choices.Where((_, axis) => !isFixed[axis]).Select(choice => choice.Label));
    }
}
