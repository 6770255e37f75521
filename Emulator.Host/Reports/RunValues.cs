using System.Globalization;
using System.Text.Json.Nodes;
using Emulator.Coordinator.Studies.Statistics;
using Emulator.Host.Files;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Reports;

/// <summary>The value of each run of a sweep, with which its report can compare any two cells seed by seed.</summary>
/// <param name="Values">By metric, cell and seed. A value is null if its run has none.</param>
/// <param name="TQuantiles">Student's t for a 95% interval, from one degree of freedom on.</param>
internal sealed record RunValues(OrderedDictionary<string, double?[][]> Values, double[] TQuantiles)
{
    private const int MaxValues = 300_000;

    /// <summary>Reads as many metrics as fit, the headline first. Returns null if the folder has no runs.</summary>
    public static RunValues? Read(string folder, JsonObject sweep)
    {
        string path = Path.Combine(folder, "runs.csv");
        if (!File.Exists(path) || sweep["seeds"] is not JsonArray seeds || sweep["cells"] is not JsonArray cells)
            return null;
        var seedIndex = seeds
            .Index()
            .DistinctBy(seed => $"{seed.Item}")
            .ToDictionary(seed => $"{seed.Item}", seed => seed.Index);
        using IEnumerator<TableRow> rows = new TableRowReader(path, InputFile.Read(path).Text(), ',')
            .Read()
            .GetEnumerator();
        List<string> header = rows.MoveNext() ? rows.Current.Cells : [];

        // A metric with the name of a varied key has a prefix.
        var columns = (
            from metric in (sweep["headline"] as JsonArray ?? [])
                .Select(name => $"{name}")
                .Union((sweep["labels"] as JsonObject ?? []).Select(label => label.Key))
            let column = Math.Max(header.IndexOf(metric), header.IndexOf($"result.{metric}"))
            where column >= 0
            select (Metric: metric, Index: column)
        )
            .Take((int)(MaxValues / Math.Max(1L, (long)cells.Count * seeds.Count)))
            .ToList();
        int cellColumn = header.LastIndexOf("cell");
        int seedColumn = header.LastIndexOf("seed");
        if (columns.Count == 0 || cellColumn < 0 || seedColumn < 0)
            return null;

        var values = new OrderedDictionary<string, double?[][]>();
        columns.ForEach(column => values[column.Metric] = [.. cells.Select(_ => new double?[seeds.Count])]);
        while (rows.MoveNext())
        {
            TableRow row = rows.Current;
            bool isKnownCell = int.TryParse(row[cellColumn], out int cell) && cell >= 1 && cell <= cells.Count;
            if (!isKnownCell || !seedIndex.TryGetValue(row[seedColumn], out int seed))
                throw new InputException($"{path}:{row.Line}", "this row's cell and seed are not in sweep.json.");
            foreach (var (metric, index) in columns)
                values[metric][cell - 1][seed] = Number(row[index]);
        }

        return new RunValues(values, [.. Enumerable.Range(1, Math.Max(0, seeds.Count - 1)).Select(Estimate.Quantile)]);
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;
}
