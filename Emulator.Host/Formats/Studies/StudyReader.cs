using Emulator.Host.Files;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Studies;

/// <summary>Reads a study file, and refuses any key or value that a study does not have.</summary>
internal static class StudyReader
{
    public const int MaxRuns = 1_000_000;

    private const int DefaultSeeds = 10;

    private static readonly string[] Keys =
    [
        "version",
        "title",
        Study.ModeKey,
        "scenario",
        "seeds",
        "baseline",
        "vary",
        "figures",
    ];

    /// <summary>Whether a document is meant as a study, and not as a scenario.</summary>
    public static bool IsStudy(YamlNode document) =>
        document is YamlMap map && Keys.Skip(1).Any(map.Entries.ContainsKey);

    public static Study Read(string name, YamlNode document)
    {
        if (!IsStudy(document))
        {
            throw new InputException(
                document.Origin.Where,
                "this is not a study, which has keys such as `scenario`, `seeds` and `vary`. "
                    + "To sweep a scenario, name it under `scenario`."
            );
        }

        // The version is checked first, because a newer format would explain any unknown keys.
        CheckVersion(StudySection.Of(document, "a study"));
        var root = StudySection.Of(document, "a study", Keys);
        Axis[] axes = ReadAxes(root.Value("vary"));
        var chartReader = new ChartRequestReader(axes, hasBaseline: root.Value("baseline") is not null);
        return new Study(
            name,
            root.Text("title"),
            root.Value(Study.ModeKey) is { } mode ? ReadMode(mode) : StudyMode.Run,
            ReadScenario(root.Value("scenario")),
            root.Value("seeds") is { } seeds ? ReadSeeds(seeds) : FirstSeeds(DefaultSeeds),
            axes,
            root.Value("baseline") is { } baseline ? StudySection.Of(baseline, "baseline").Map : null,
            root.Value("figures") is { } charts ? chartReader.Read(charts) : null
        );
    }

    public static StudyMode ReadMode(YamlNode node) =>
        node is YamlScalar { Text: { } text } && SettingValues.Parse(typeof(StudyMode), text) is StudyMode mode
            ? mode
            : throw new InputException(node.Origin.Where, $"mode must be run or plan, not {QuotedLabel(node)}.");

    public static long[] ReadSeeds(YamlNode node)
    {
        if (node is YamlList { Items.Count: > 0 } list)
            return ReadSeedList(list);
        if (ParseInteger(node) is long count and >= 1 and <= MaxRuns)
            return FirstSeeds((int)count);
        throw new InputException(
            node.Origin.Where,
            $"seeds must be a count from 1 to {MaxRuns:N0}, or a list such as [3, 7], not {QuotedLabel(node)}."
        );
    }

    private static void CheckVersion(StudySection root)
    {
        if (root.Text("version") is not { } version || version == "1")
            return;
        if (int.TryParse(version, out int number) && number > 1)
            throw root.Error("version", $"this study has version {number}, which needs a newer wsnemu.");
        throw root.Error("version", $"version must be 1, not {InputException.Quote(version)}.");
    }

    /// <summary>A study holds its scenario, or names the file that does.</summary>
    private static YamlNode? ReadScenario(YamlNode? node)
    {
        if (node is not YamlScalar { Text: { } path })
            return node;
        return YamlReader.Read(InputFile.Read(Path.Combine(node.Origin.Folder ?? "", path), node.Origin.Where));
    }

    private static long[] ReadSeedList(YamlList list)
    {
        var seeds = new List<long>();
        var seen = new HashSet<long>();
        foreach (YamlNode item in list.Items)
        {
            string where = item.Origin.Where;
            if (ParseInteger(item) is not { } seed)
                throw new InputException(where, $"a seed must be a whole number, not {QuotedLabel(item)}.");
            if (!seen.Add(seed))
            {
                throw new InputException(
                    where,
                    $"seed {seed} is listed twice, which would make the intervals too narrow."
                );
            }

            seeds.Add(seed);
        }

        return [.. seeds];
    }

    private static long[] FirstSeeds(int count) => [.. Enumerable.Range(1, count).Select(seed => (long)seed)];

    private static long? ParseInteger(YamlNode node) =>
        node is YamlScalar { Text: { } text } ? (long?)SettingValues.Parse(typeof(long), text) : null;

    private static string QuotedLabel(YamlNode node) => InputException.Quote(ValueLabel.Of(node));

    private static Axis[] ReadAxes(YamlNode? vary) =>
        vary is null
            ? []
            : [.. StudySection.Of(vary, "vary").Map.Entries.Select(entry => ReadAxis(entry.Key, entry.Value))];

    private static Axis ReadAxis(string key, YamlNode values)
    {
        string where = values.Origin.Where;
        if (key == "seed")
            throw new InputException(where, "seeds are not varied here. List them under `seeds`.");
        if (ReservedColumns.Contains(key))
            throw new InputException(where, $"the tables have a column {key} of their own. Choose another name.");

        Choice[] choices = ReadChoices(key, values);
        if (choices.CountBy(choice => choice.Label).FirstOrDefault(label => label.Value > 1).Key is { } twice)
            throw new InputException(where, $"{key} lists {InputException.Quote(twice)} twice.");
        return new Axis(key, choices);
    }

    private static Choice[] ReadChoices(string key, YamlNode values)
    {
        if (values is YamlList { Items.Count: > 0 } list)
            return [.. list.Items.Select(item => ValueChoice(key, item))];
        if (values is YamlMap { Entries.Count: > 0 } named && named.Entries.Values.All(choice => choice is YamlMap))
            return [.. named.Entries.Select(entry => NamedChoice(entry.Key, (YamlMap)entry.Value))];
        throw new InputException(
            values.Origin.Where,
            $"vary needs a list of values for {InputException.Quote(key)}, as in [20, 25, 30], "
                + "or named choices, as in {near: {topology.range: 20}}."
        );
    }

    private static Choice ValueChoice(string key, YamlNode value) =>
        new(ValueLabel.Of(value), ValueLabel.Caption(value), [ToOverride(key, value)]);

    private static Choice NamedChoice(string name, YamlMap changes) =>
        new(name, name, [.. changes.Entries.Select(entry => ToOverride(entry.Key, entry.Value))]);

    private static Override ToOverride(string key, YamlNode value)
    {
        if (key == "seed")
            throw new InputException(value.Origin.Where, "every cell has the same seeds. List them under `seeds`.");
        return new Override(key, value with { Origin = value.Origin with { IsOverride = true } });
    }
}
