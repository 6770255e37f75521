using System.Globalization;
using Emulator.Host.Formats.Tables;

namespace Emulator.Host.Formats.Topologies.LinkLists;

/// <summary>How a list of links is laid out.</summary>
/// <param name="Sample">Its separator and first rows.</param>
/// <param name="Header">The row that names the columns, if one does.</param>
/// <param name="Columns">Which column holds what.</param>
/// <param name="DeclaredNodes">The number of nodes, if the first row is a count of <c>nodes edges</c>.</param>
internal sealed record LinkLayout(TableSample Sample, TableRow? Header, LinkColumns Columns, long? DeclaredNodes = null)
{
    /// <summary>Whether the rows are <c>sender receiver gain</c>, with no header.</summary>
    public bool IsPlainGains => Header is null && Columns == LinkColumns.Gains;

    /// <summary>The layout that a table has if it is a list of links.</summary>
    public static LinkLayout Detect(Table table)
    {
        if (LinkColumns.FindHeader(table) is var (named, header))
        {
            List<TableRow> below = named.Rows.FindAll(row => row.Line > header.Line);
            return new LinkLayout(named, header, LinkColumns.ByName(header, below, $"{table.Path}:{header.Line}"));
        }

        TableSample sample = table.BestSample(row => IsMeasured(row) || IsPair(row));
        if (table.BestSample(IsGain) is var gains && gains.Rows.Count(IsGain) * 2 > gains.Rows.Count)
            return new LinkLayout(gains, null, LinkColumns.Gains);
        int pairs = sample.Rows.Count(IsPair);
        int longerRows = sample.Rows.Count(row => row.Cells.Count > 2 && !IsPair(row));
        return pairs > longerRows
            ? new LinkLayout(
                sample,
                null,
                LinkColumns.Pairs,
                ReadNodeCount(table.Rows(sample).Where(row => !row.IsComment))
            )
            : new LinkLayout(sample, null, LinkColumns.Measured);
    }

    /// <summary>Whether a row is two ids. NetworkX writes a link's attributes after them, in braces.</summary>
    public static bool IsPair(TableRow row) => row.Cells is [_, _] or ([_, _, ['{', ..], ..] and [.., [.., '}']]);

    /// <summary>Whether rows without a header can only be links, and not positions.</summary>
    public bool RowsAreLinks()
    {
        List<TableRow> rows = Sample.Rows;
        if (IsPlainGains)
        {
            // These look like positions south of the origin, unless all pairs come both ways, or senders repeat.
            var pairs = rows.Where(IsGain).Select(row => (From: row[0], To: row[1])).ToHashSet();
            return pairs.All(pair => pair.From != pair.To && pairs.Contains((pair.To, pair.From)))
                || pairs.DistinctBy(pair => pair.From).Count() * 3 <= pairs.Count * 2;
        }

        if (Columns.Probability is null)
        {
            return DeclaredNodes is not null
                || rows.Where(IsPair).All(row => row.Cells.Count > 2 || IsPairOfNames(row));
        }

        // These look like positions in a strip a metre wide, unless a sender comes twice or is also a receiver.
        List<TableRow> links = rows.FindAll(IsMeasured);
        var senders = links.Select(row => row.Cells[0]).ToHashSet();
        bool repeatsIds = senders.Count < links.Count || links.Exists(row => senders.Contains(row.Cells[1]));
        return links.Count > rows.Count / 2 && links.Exists(row => TableNumbers.Parse(row.Cells[2]) != 0) && repeatsIds;
    }

    /// <summary>A line of YAML, such as <c>name: lab</c>, is two words too.</summary>
    private static bool IsPairOfNames(TableRow row) =>
        !row.Cells.Exists(TableNumbers.IsNumber) && row[0] is not ("-" or [.., ':']);

    private static bool IsGain(TableRow row) =>
        row.Cells is [var from, var to, var cell]
        && TableNumbers.Parse(cell) < -1
        && Array.TrueForAll([from, to], id => ParseCount(id) is not null || !TableNumbers.IsNumber(id));

    private static bool IsMeasured(TableRow row) =>
        row.Cells is [_, _, var cell]
        && (cell.EndsWith('%') ? TableNumbers.IsNumber(cell[..^1]) : TableNumbers.Parse(cell) is >= 0 and <= 1);

    /// <summary>
    /// The first row is a count of nodes and edges only if the rest of the file agrees with both numbers.
    /// </summary>
    private static long? ReadNodeCount(IEnumerable<TableRow> rows)
    {
        using IEnumerator<TableRow> reader = rows.GetEnumerator();
        if (!reader.MoveNext() || reader.Current.Cells is not [var first, var second])
            return null;
        if (ParseCount(first) is not { } nodes || ParseCount(second) is not { } edges)
            return null;

        var ids = new HashSet<string>();
        long seen = 0;
        while (seen <= edges && ids.Count <= nodes && reader.MoveNext())
        {
            seen++;
            ids.UnionWith(reader.Current.Cells.Take(2));
        }

        bool idsFit = ids.Count == nodes || (ids.Count < nodes && ids.All(id => ParseCount(id) <= nodes));
        return seen > 0 && seen == edges && idsFit ? nodes : null;
    }

    private static long? ParseCount(string cell) =>
        long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out long value) ? value : null;
}
