using System.Globalization;
using Emulator.Host.Formats.Tables;

namespace Emulator.Host.Formats.Topologies.LinkLists;

/// <summary>How a list of links is laid out.</summary>
/// <param name="Sample">Its separator and first rows.</param>
/// <param name="Header">The row that names the columns, if one does.</param>
/// <param name="Columns">Which cell holds what.</param>
/// <param name="DeclaredNodes">How many nodes a first row of <c>nodes edges</c> counts, if there is one.</param>
internal sealed record LinkLayout(TableSample Sample, TableRow? Header, LinkColumns Columns, long? DeclaredNodes = null)
{
    /// <summary>The layout that a table has if it is a list of links.</summary>
    public static LinkLayout Detect(Table table)
    {
        if (table.FindHeader(LinkColumns.IsHeader, LinkColumns.CouldBeProse) is var (named, header))
            return new LinkLayout(named, header, LinkColumns.ByName(header, $"{table.Path}:{header.Line}"));
        TableSample split = table.BestSplit(row => IsMeasured(row) || IsPair(row));
        return split.Rows.Count(IsPair) > split.Rows.Count(row => row.Cells.Count > 2 && !IsPair(row))
            ? new LinkLayout(
                split,
                null,
                LinkColumns.Pairs,
                CountedNodes(table.Rows(split).Where(row => !row.IsComment))
            )
            : new LinkLayout(split, null, LinkColumns.Measured);
    }

    /// <summary>NetworkX ends each pair with its attributes, in braces.</summary>
    public static bool IsPair(TableRow row) => row.Cells is [_, _] or ([_, _, ['{', ..], ..] and [.., [.., '}']]);

    /// <summary>
    /// Whether rows without a header can only be links. With probabilities they look like positions in a strip a metre
    /// wide, unless a sender comes twice or is also a receiver. Pairs are links if they are names, have attributes, or
    /// fit a count at the top.
    /// </summary>
    public bool RowsAreLinks()
    {
        List<TableRow> rows = Sample.Rows;
        if (Columns.Probability is null)
        {
            return DeclaredNodes is not null
                || rows.Where(IsPair).All(row => row.Cells.Count > 2 || !row.Cells.Exists(TableNumbers.IsNumber));
        }

        List<TableRow> links = rows.FindAll(IsMeasured);
        var senders = links.Select(row => row.Cells[0]).ToHashSet();
        return links.Count > rows.Count / 2
            && links.Exists(row => TableNumbers.Parse(row.Cells[2]) != 0)
            && (senders.Count < links.Count || links.Exists(row => senders.Contains(row.Cells[1])));
    }

    private static bool IsMeasured(TableRow row) =>
        row.Cells is [_, _, var cell]
        && (cell.EndsWith('%') ? TableNumbers.IsNumber(cell[..^1]) : TableNumbers.Parse(cell) is >= 0 and <= 1);

    private static long? CountedNodes(IEnumerable<TableRow> rows)
    {
        long? nodes = null;
        long? edges = null;
        long seen = -1;
        var ids = new HashSet<string>();
        foreach (TableRow row in rows)
        {
            if (++seen > 0)
            {
                ids.UnionWith(row.Cells.Take(2));
            }
            else if (row.Cells is [var first, var second])
            {
                nodes = Whole(first);
                edges = Whole(second);
            }
            if (nodes is null || edges is null || seen > edges || ids.Count > nodes)
                return null;
        }

        return seen > 0 && seen == edges && (ids.Count == nodes || ids.All(id => Whole(id) <= nodes)) ? nodes : null;
    }

    private static long? Whole(string cell) =>
        long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out long value) ? value : null;
}
