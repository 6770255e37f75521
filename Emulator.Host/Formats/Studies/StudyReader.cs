using System.Text.RegularExpressions;
using Emulator.Host.Files;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Studies;

/// <summary>Reads a study file, and refuses any key or value that a study does not have.</summary>
internal static partial class StudyReader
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
    private static readonly string[] ChartKeys = ["y", "x", "series", "paired", "name", "title", "x_label", "y_label"];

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

        if (Text((YamlMap)document, "version") is { } version and not "1")
        {
            throw new InputException(
                document.Closest("version").Origin.Where,
                int.TryParse(version, out int number) && number > 1
                    ? $"this study has version {number}, which needs a newer wsnemu."
                    : $"version must be 1, not {InputException.Quote(version)}."
            );
        }

        YamlMap root = Section(document, "a study", Keys);
        Axis[] axes = ValueOf(root, "vary") is { } vary
            ? [.. Section(vary, "vary").Entries.Select(entry => ReadAxis(entry.Key, entry.Value))]
            : [];
        return new Study(
            name,
            Text(root, "title"),
            ValueOf(root, Study.ModeKey) is { } mode ? ReadMode(mode) : StudyMode.Run,
            ValueOf(root, "scenario") is var scenario && scenario is YamlScalar { Text: { } path }
                ? YamlReader.Read(
                    InputFile.Read(Path.Combine(scenario.Origin.Folder ?? "", path), scenario.Origin.Where)
                )
                : scenario,
            ValueOf(root, "seeds") is { } seeds ? ReadSeeds(seeds) : FirstSeeds(DefaultSeeds),
            axes,
            ValueOf(root, "baseline") is { } baseline ? Section(baseline, "baseline") : null,
            ValueOf(root, "figures") is { } charts
                ? ReadCharts(charts, axes, hasBaseline: ValueOf(root, "baseline") is not null)
                : null
        );
    }

    public static StudyMode ReadMode(YamlNode node) =>
        node is YamlScalar { Text: { } text } && SettingValues.Parse(typeof(StudyMode), text) is StudyMode mode
            ? mode
            : throw new InputException(
                node.Origin.Where,
                $"mode must be run or plan, not {InputException.Quote(Label(node))}."
            );

    public static long[] ReadSeeds(YamlNode node)
    {
        if (node is not YamlList { Items.Count: > 0 } list)
        {
            return Whole(node) is >= 1 and <= MaxRuns and long count
                ? FirstSeeds((int)count)
                : throw new InputException(
                    node.Origin.Where,
                    $"seeds must be a count from 1 to {MaxRuns:N0}, or a list such as [3, 7], "
                        + $"not {InputException.Quote(Label(node))}."
                );
        }

        var seen = new HashSet<long>();
        return
        [
            .. list.Items.Select(item =>
                Whole(item) switch
                {
                    null => throw new InputException(
                        item.Origin.Where,
                        $"a seed must be a whole number, not {InputException.Quote(Label(item))}."
                    ),
                    long seed when !seen.Add(seed) => throw new InputException(
                        item.Origin.Where,
                        $"seed {seed} is listed twice, which would make the intervals too narrow."
                    ),
                    long seed => seed,
                }
            ),
        ];

        static long? Whole(YamlNode node) =>
            node is YamlScalar { Text: { } text } ? (long?)SettingValues.Parse(typeof(long), text) : null;
    }

    /// <summary>Writes a value as the tables show it.</summary>
    public static string Label(YamlNode value) =>
        value is YamlScalar { Text: { } text } ? text : YamlWriter.Flow(value);

    private static long[] FirstSeeds(int count) => [.. Enumerable.Range(1, count).Select(seed => (long)seed)];

    private static Axis ReadAxis(string key, YamlNode values)
    {
        if (ReservedColumns.Contains(key))
        {
            throw new InputException(
                values.Origin.Where,
                key == "seed"
                    ? "seeds are not varied here. List them under `seeds`."
                    : $"the tables have a column {key} of their own. Choose another name."
            );
        }

        Choice[] choices = values switch
        {
            YamlList { Items.Count: > 0 } list =>
            [
                .. list.Items.Select(item => new Choice(Label(item), Caption(item), [Change(key, item)])),
            ],
            YamlMap { Entries.Count: > 0 } named when named.Entries.Values.All(choice => choice is YamlMap) =>
            [
                .. named.Entries.Select(choice => new Choice(
                    choice.Key,
                    choice.Key,
                    [.. ((YamlMap)choice.Value).Entries.Select(entry => Change(entry.Key, entry.Value))]
                )),
            ],
            _ => throw new InputException(
                values.Origin.Where,
                $"vary needs a list of values for {InputException.Quote(key)}, as in [20, 25, 30], "
                    + $"or named choices, as in {{near: {{topology.range: 20}}}}."
            ),
        };
        if (choices.CountBy(choice => choice.Label).FirstOrDefault(label => label.Value > 1).Key is { } twice)
            throw new InputException(values.Origin.Where, $"{key} lists {InputException.Quote(twice)} twice.");
        return new Axis(key, choices);

        static Override Change(string key, YamlNode value) =>
            key == "seed"
                ? throw new InputException(
                    value.Origin.Where,
                    "every cell has the same seeds. List them under `seeds`."
                )
                : new Override(key, value with { Origin = value.Origin with { IsOverride = true } });
    }

    private static string Caption(YamlNode value) =>
        value is YamlMap { Entries.Count: > 0 } map
            ? string.Join(
                ", ",
                map.Entries.Select(entry =>
                    entry.Key is "name" or "model" ? Label(entry.Value) : $"{entry.Key} {Label(entry.Value)}"
                )
            )
            : Label(value);

    private static ChartRequest[] ReadCharts(YamlNode node, Axis[] axes, bool hasBaseline)
    {
        if (node is not YamlList list)
        {
            throw new InputException(
                node.Origin.Where,
                "figures must be a list, as in [{y: lifetime.partition, x: topology.range}]."
            );
        }

        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return
        [
            .. list.Items.Select(item =>
            {
                YamlMap chart = Section(item, "a figure", ChartKeys);
                string y = Text(chart, "y")
                    ?? throw new InputException(item.Origin.Where, "a figure needs y, the column of runs.csv to draw.");
                if (!MetricNames.IsKnown(y))
                {
                    throw new InputException(
                        chart.Closest("y").Origin.Where,
                        $"no run gives {InputException.Quote(y)}. The nearest is "
                            + $"{Spelling.Nearest(y, MetricNames.Fixed)}."
                    );
                }
                bool isPaired =
                    SettingValues.Parse(typeof(bool), Text(chart, "paired") ?? "false") is bool flag
                    && (hasBaseline || !flag)
                        ? flag
                        : throw new InputException(
                            chart.Closest("paired").Origin.Where,
                            "paired must be false, or true in a study that has a baseline."
                        );
                string name = Text(chart, "name") ?? (isPaired ? $"{y}-paired" : y);
                if (!FileStem().IsMatch(name) || !names.Add(name))
                {
                    throw new InputException(
                        chart.Closest("name").Origin.Where,
                        "a figure needs a name of its own, of letters, digits, dots, dashes and underscores, "
                            + $"not {InputException.Quote(name)}."
                    );
                }
                var x = FindAxis(chart, "x", axes);
                var series = FindAxis(chart, "series", axes);
                return x is not null && x == series
                    ? throw new InputException(
                        chart.Closest("series").Origin.Where,
                        "x and series must be different keys."
                    )
                    : new ChartRequest(
                        name,
                        y,
                        x,
                        series,
                        Text(chart, "title"),
                        Text(chart, "x_label"),
                        Text(chart, "y_label")
                    )
                    {
                        IsPaired = isPaired,
                    };
            }),
        ];
    }

    private static Axis? FindAxis(YamlMap chart, string key, Axis[] axes) =>
        Text(chart, key) is not { } name
            ? null
            : Array.Find(axes, axis => axis.Key == name)
                ?? throw new InputException(
                    chart.Closest(key).Origin.Where,
                    $"{key} is {InputException.Quote(name)}, but the study varies "
                        + $"{Spelling.OneOf(axes.Select(axis => axis.Key))}."
                );

    private static YamlMap Section(YamlNode node, string what, string[]? known = null)
    {
        if (node is not YamlMap map)
            throw new InputException(node.Origin.Where, $"{what} must be a section of keys.");
        foreach (var (key, value) in map.Entries.Where(entry => known?.Contains(entry.Key) == false))
        {
            throw new InputException(
                value.Origin.Where,
                $"unknown key {InputException.Quote(key)} in {what}. "
                    + $"The nearest known key is {Spelling.Nearest(key, known!)}."
            );
        }

        return map;
    }

    private static YamlNode? ValueOf(YamlMap map, string key) =>
        map.Entries.GetValueOrDefault(key) is { } node and not YamlScalar { Text: null } ? node : null;

    private static string? Text(YamlMap map, string key) =>
        ValueOf(map, key) switch
        {
            null => null,
            YamlScalar scalar => scalar.Text,
            var other => throw new InputException(other.Origin.Where, $"{key} must be a single value."),
        };

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9._-]{0,99}\z")]
    private static partial Regex FileStem();
}
