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
        double size = study.Axes.Aggregate(1.0, (product, axis) => product * axis.Choices.Count);
        if (size > MaxCells || size * study.Seeds.Count > StudyReader.MaxRuns)
        {
            throw new InputException(
                study.Name,
                $"{size:N0} cells with {study.Seeds.Count:N0} seeds are too many. "
                    + $"A study has at most {MaxCells:N0} cells and {StudyReader.MaxRuns:N0} runs."
            );
        }

        RefuseClashes();

        var cells = new List<Cell>();
        foreach (Choice[] choices in Combinations(study.Axes))
        {
            var cell = new Cell(cells.Count + 1, choices, CreateBundle(choices, []), Caption(choices));
            if (!_byFingerprint.TryAdd(cell.Bundle.Fingerprint(), cell))
            {
                throw new InputException(
                    study.Name,
                    $"the cells ({_byFingerprint[cell.Bundle.Fingerprint()].Caption}) and ({cell.Caption}) "
                        + "are the same scenario."
                );
            }

            cells.Add(cell);
        }

        Warnings = [.. _bundler.Warnings];
        Cells = study.Baseline is { } baseline
            ? [.. cells.Select(cell => cell with { Baseline = BaselineOf(cell, baseline, cells) })]
            : cells;
        if (study.Baseline is not null)
            RefuseAmbiguous(study.Baseline);
    }

    public Study Study { get; }

    public IReadOnlyList<Cell> Cells { get; }

    public IReadOnlyList<string> Warnings { get; }

    public string EnergyUnit => string.Join(" or ", _bundler.EnergyUnits);

    /// <summary>
    /// Two studies with equal fingerprints can reuse each other's runs. Their seeds and charts may differ.
    /// </summary>
    public string Fingerprint =>
        ScenarioBundle.Hash(
            string.Join(' ', [BuildInfo.Version, BuildInfo.Build, .. Cells.Select(cell => cell.Bundle.Fingerprint())])
        );

    /// <summary>Returns the Cartesian product, with the last axis changing fastest.</summary>
    public static IEnumerable<Choice[]> Combinations(IEnumerable<Axis> axes) =>
        axes.Aggregate(
            (IEnumerable<Choice[]>)
                [
                    [],
                ],
            (heads, axis) => from head in heads from choice in axis.Choices select (Choice[])[.. head, choice]
        );

    private static bool IsWithin(string section, string key) =>
        key == section || key.StartsWith(section + ".", StringComparison.Ordinal);

    private string Caption(IEnumerable<Choice> choices) =>
        string.Join("; ", Study.Axes.Zip(choices, (axis, choice) => $"{axis.Key} {choice.Caption}"));

    /// <summary>Refuses a key that is set twice, because an overwritten value would still label its cells.</summary>
    private void RefuseClashes()
    {
        var owners = new Dictionary<string, Axis>();
        foreach (
            var (axis, change) in from axis in Study.Axes
            from choice in axis.Choices
            from change in choice.Changes
            select (axis, change)
        )
        {
            if (!owners.TryAdd(change.Key, axis) && owners[change.Key] != axis)
            {
                throw new InputException(
                    change.Value.Origin.Where,
                    $"{change.Key} is set by both {owners[change.Key].Key} and {axis.Key}."
                );
            }

            if (_given.FirstOrDefault(given => IsWithin(given.Key, change.Key) || Sets(change, given.Key)) is { } rival)
            {
                throw new InputException(
                    rival.Value.Origin.Where,
                    $"the study varies {change.Key}, at {change.Value.Origin.Where}. Change its values there."
                );
            }
        }

        foreach (
            var (axis, change) in from axis in Study.Axes
            from choice in axis.Choices
            from change in choice.Changes
            select (axis, change)
        )
        {
            if (owners.FirstOrDefault(owner => owner.Value != axis && Sets(change, owner.Key)).Key is { } key)
            {
                throw new InputException(
                    change.Value.Origin.Where,
                    $"{key} is set by both {owners[key].Key} and {axis.Key}."
                );
            }
        }

        static bool Sets(Override section, string key) =>
            key != section.Key
            && IsWithin(section.Key, key)
            && !ReferenceEquals(section.Value.Closest(key[(section.Key.Length + 1)..]), section.Value);
    }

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
            var (place, axis) = Study.Axes.Index().FirstOrDefault(axis => axis.Item.Key == key);
            if (axis?.Choices.FirstOrDefault(choice => choice.Label == StudyReader.Label(value)) is { } match)
            {
                choices[place] = match;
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
        Cell found = (
            changes.Count == 0
                ? cells.Find(other => other.Choices.SequenceEqual(choices))
                : _byFingerprint.GetValueOrDefault(CreateBundle(choices, changes).Fingerprint())
        )
            ?? throw new InputException(
                baseline.Origin.Where,
                $"the baseline {YamlWriter.Flow(baseline)} is not among the cells. Add it under `vary`."
            );
        return found.Number == cell.Number ? null : found.Number;
    }

    /// <summary>
    /// Refuses a baseline that matches two values of an axis. One cell would be compared with nothing and drawn at 0.
    /// </summary>
    private void RefuseAmbiguous(YamlMap baseline)
    {
        bool[] isSet =
        [
            .. Study.Axes.Select(axis =>
                axis.Choices.SelectMany(choice => choice.Changes)
                    .Any(change =>
                        baseline.Entries.Keys.Any(key => IsWithin(change.Key, key) || IsWithin(key, change.Key))
                    )
            ),
        ];
        HashSet<int?> used = [.. Cells.Select(cell => cell.Baseline)];
        foreach (
            var rivals in Cells
                .Where(cell => cell.Baseline is null)
                .GroupBy(cell =>
                    string.Join('\n', cell.Choices.Where((_, axis) => !isSet[axis]).Select(choice => choice.Label))
                )
        )
        {
            if (
                rivals.OrderBy(cell => used.Contains(cell.Number)).ToArray() is [var idle, .., var other]
                && !used.Contains(idle.Number)
            )
            {
                throw new InputException(
                    baseline.Origin.Where,
                    $"the baseline {YamlWriter.Flow(baseline)} fits both ({idle.Caption}) and "
                        + $"({other.Caption}). Spell it as one of the values under `vary`."
                );
            }
        }
    }
}
