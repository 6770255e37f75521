using System.Runtime.InteropServices;
using Emulator.Coordinator.Planners;
using Emulator.Host.Files;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Studies;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.Sweeps.Tasks;

namespace Emulator.Host.Sweeps.Grids;

/// <summary>
/// Applies overrides to a study's scenario, validates it as <c>run</c> or <c>plan</c> would, and bundles it with its
/// files. Each file is read once.
/// </summary>
internal sealed class ScenarioBundler(Study study)
{
    private readonly Dictionary<string, InputFile> _inputs = [];
    private readonly Dictionary<string, BundledFile> _bundled = [];
    private readonly List<string> _warnings = [];

    public IEnumerable<string> Warnings => _warnings.Distinct();

    /// <summary>The energy units of the scenarios bundled so far.</summary>
    public SortedSet<string> EnergyUnits { get; } = new(StringComparer.Ordinal);

    /// <summary>What their lifetimes count.</summary>
    public SortedSet<string> TrafficUnits { get; } = new(StringComparer.Ordinal);

    /// <param name="changes">The overrides, in the order in which they apply.</param>
    public ScenarioBundle Create(IReadOnlyList<Override> changes)
    {
        StudyMode mode = changes.LastOrDefault(change => change.Key == Study.ModeKey) is { } given
            ? StudyReader.ReadMode(given.Value)
            : study.Mode;
        Override[] edits = [.. changes.Where(change => change.Key != Study.ModeKey)];
        var loaded = new LoadedScenario(
            study.Scenario,
            [.. edits, Override.Of("seed", $"{study.Seeds[0]}")],
            Read,
            isForPlan: mode == StudyMode.Plan
        );
        if (mode == StudyMode.Plan)
        {
            loaded.WithErrorLocation(() =>
            {
                PlannerCatalog.Of(loaded.Scenario).Check(loaded.Scenario, loaded.Network);
                return true;
            });
        }

        _warnings.AddRange(loaded.Warnings().Concat(DroppedKeyWarnings(edits)));
        EnergyUnits.Add(loaded.Scenario.Energy.IsInJoules ? "J" : "units");
        TrafficUnits.Add($"{loaded.Scenario.Traffic.Unit}s");
        var complete = (YamlMap)YamlReader.Read(ScenarioWriter.Complete(loaded.Scenario), new Origin(study.Name));
        complete.Entries.Remove("seed");
        foreach (ScenarioInput input in loaded.Inputs)
            Override.Of(input.Key, ToBundledFile(input.File).Path).ApplyTo(complete);
        return new ScenarioBundle(
            mode,
            YamlWriter.Block(complete),
            [.. loaded.Inputs.Select(input => ToBundledFile(input.File)).DistinctBy(file => file.Path)]
        );
    }

    /// <summary>
    /// Choosing another model drops the old model's keys. If only some cells lose them, the comparison is silently
    /// unfair.
    /// </summary>
    private IEnumerable<string> DroppedKeyWarnings(Override[] edits)
    {
        if (study.Scenario is not YamlMap before)
            yield break;
        YamlMap after = before with { Entries = new(before.Entries) };
        foreach (Override edit in edits)
        {
            string section = edit.Key.Split('.')[0];
            YamlMap? old = after.Entries.GetValueOrDefault(section) as YamlMap;
            edit.ApplyTo(after);
            if (edit.Key == section || old is null)
                continue;
            IEnumerable<string> dropped = old.Entries.Keys.Except(((YamlMap)after.Entries[section]).Entries.Keys);
            foreach (string key in dropped.Where(key => !Array.Exists(edits, other => other.Key == $"{section}.{key}")))
            {
                yield return $"{old.Entries[key].Origin.Where}: {section}.{key} does not apply to the cells where "
                    + $"{edit.Key} is {ValueLabel.Of(edit.Value)}.";
            }
        }
    }

    private InputFile Read(string path, string? namedAt) =>
        _inputs.TryGetValue(path, out InputFile? file) ? file : _inputs[path] = InputFile.Read(path, namedAt);

    private BundledFile ToBundledFile(InputFile file)
    {
        if (_bundled.TryGetValue(file.Path, out BundledFile? bundled))
            return bundled;
        string path = $"../inputs/{ScenarioBundle.Hash(file.Bytes)}{Path.GetExtension(file.Path)}";
        return _bundled[file.Path] = new BundledFile(path, ImmutableCollectionsMarshal.AsImmutableArray(file.Bytes));
    }
}
