using System.Text.RegularExpressions;
using Emulator.Host.Formats.Yaml;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Studies;

/// <summary>Reads the <c>figures</c> of a study file.</summary>
internal sealed partial class ChartRequestReader(Axis[] axes, bool hasBaseline)
{
    private static readonly string[] Keys = ["y", "x", "series", "paired", "name", "title", "x_label", "y_label"];

    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase);

    public ChartRequest[] Read(YamlNode node)
    {
        if (node is not YamlList list)
        {
            throw new InputException(
                node.Origin.Where,
                "figures must be a list, as in [{y: lifetime.partition, x: topology.range}]."
            );
        }

        return [.. list.Items.Select(item => ReadChart(StudySection.Of(item, "a figure", Keys)))];
    }

    private static string ReadMetric(StudySection chart)
    {
        string y = chart.Text("y")
            ?? throw new InputException(chart.Map.Origin.Where, "a figure needs y, the column of runs.csv to draw.");
        if (MetricNames.IsKnown(y))
            return y;
        string nearest = Spelling.Nearest(y, MetricNames.Fixed);
        throw chart.Error("y", $"no run gives {InputException.Quote(y)}. The nearest is {nearest}.");
    }

    private ChartRequest ReadChart(StudySection chart)
    {
        string y = ReadMetric(chart);
        bool isPaired = ReadPaired(chart);
        string name = chart.Text("name") ?? (isPaired ? $"{y}-paired" : y);
        if (!FileStem().IsMatch(name) || !_names.Add(name))
        {
            throw chart.Error(
                "name",
                "a figure needs a name of its own, of letters, digits, dots, dashes and underscores, "
                    + $"not {InputException.Quote(name)}."
            );
        }

        Axis? x = ReadAxis(chart, "x");
        Axis? series = ReadAxis(chart, "series");
        if (x is not null && x == series)
            throw chart.Error("series", "x and series must be different keys.");
        return new ChartRequest(name, y, x, series, chart.Text("title"), chart.Text("x_label"), chart.Text("y_label"))
        {
            IsPaired = isPaired,
        };
    }

    private bool ReadPaired(StudySection chart)
    {
        if (!bool.TryParse(chart.Text("paired") ?? "false", out bool isPaired) || (isPaired && !hasBaseline))
            throw chart.Error("paired", "paired must be false, or true in a study that has a baseline.");
        return isPaired;
    }

    private Axis? ReadAxis(StudySection chart, string key)
    {
        if (chart.Text(key) is not { } name)
            return null;
        if (Array.Find(axes, axis => axis.Key == name) is { } found)
            return found;
        string varied = Spelling.OneOf(axes.Select(axis => axis.Key));
        throw chart.Error(key, $"{key} is {InputException.Quote(name)}, but the study varies {varied}.");
    }

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9._-]{0,99}\z")]
    private static partial Regex FileStem();
}
