using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Tables;

/// <summary>A table's first rows as one separator splits them.</summary>
/// <param name="Separator">What stands between cells.</param>
/// <param name="SeparatorName">What a message calls it.</param>
/// <param name="Rows">The rows, without comments.</param>
/// <param name="Preamble">The comments above them.</param>
internal sealed record TableSample(char Separator, string SeparatorName, List<TableRow> Rows, List<TableRow> Preamble);

/// <summary>Text in rows and cells, before it is known what they hold or what separates them.</summary>
internal sealed class Table
{
    private const int SampleRows = 50;

    /// <summary>Commas and blanks come last, because they also occur inside cells.</summary>
    private static readonly (char Separator, string Name)[] Separators =
    [
        ('\t', "tabs"),
        (';', "semicolons"),
        ('|', "bars"),
        (',', "commas"),
        (TableRowReader.Whitespace, "spaces"),
    ];

    private readonly string _text;
    private readonly TableSample[] _splits;

    public Table(string path, string text)
    {
        Path = path;
        _text = text;
        _splits = [.. Separators.Select(known => Split(known.Separator, known.Name))];
        if (Array.TrueForAll(_splits, split => split.Rows.Count == 0))
            throw new InputException(path, "the file holds no sensors.");
    }

    public string Path { get; }

    /// <summary>Every row, comments included.</summary>
    public IEnumerable<TableRow> Rows(TableSample split) => new TableRowReader(Path, _text, split.Separator).Read();

    /// <summary>
    /// The split under which most rows fit. A table whose every row has a bad cell still shows its separator, by
    /// splitting under it.
    /// </summary>
    public TableSample BestSplit(Func<TableRow, bool> fits) =>
        _splits.MaxBy(split =>
            (split.Rows.Count(fits), split.Rows.Count(row => row.Cells.Count > 1), split.Rows.Count)
        )!;

    /// <summary>The row that names the columns, which may be a comment, as NumPy writes it.</summary>
    /// <param name="isHeader">Whether a row has the names.</param>
    /// <param name="couldBeProse">
    /// Whether a row that has them could also be a sentence, which then needs a word for each column to count.
    /// </param>
    public (TableSample Split, TableRow Row)? FindHeader(
        Func<TableRow, bool> isHeader,
        Func<TableRow, bool>? couldBeProse = null
    )
    {
        foreach (TableSample split in _splits)
        {
            foreach (TableRow row in split.Rows.Concat(Enumerable.Reverse(split.Preamble)))
            {
                if (isHeader(row) && IsAboveData(row, split))
                    return (split, row);
            }
        }

        return null;

        // A title can mention the columns' names too, but then the real header comes next.
        bool IsAboveData(TableRow header, TableSample split) =>
            split.Rows.Find(row => row.Line > header.Line) is var next
            && (
                next.Cells is null
                || (
                    !isHeader(next)
                    && next.Cells.Count > 1
                    && (!IsLikeProse(header, split) || next.Cells.Count == header.Cells.Count)
                )
            );

        bool IsLikeProse(TableRow header, TableSample split) =>
            (header.IsComment || split.Separator == TableRowReader.Whitespace) && couldBeProse?.Invoke(header) == true;
    }

    private TableSample Split(char separator, string name)
    {
        var split = new TableSample(separator, name, [], []);
        try
        {
            foreach (
                TableRow row in Rows(split)
                    .TakeWhile(_ => split.Rows.Count < SampleRows)
                    .Where(row => !row.IsComment || split.Rows.Count == 0)
            )
            {
                (row.IsComment ? split.Preamble : split.Rows).Add(row);
            }
        }
        catch (InputException) when (separator != Separators[0].Separator || split.Rows.Count > 0)
        {
            // Under the wrong separator a quotation mark can seem unclosed. The right one meets a real one again.
        }

        return split;
    }
}
