using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Tables;

/// <summary>A table's first rows, as one candidate separator splits them.</summary>
/// <param name="Separator">What stands between cells.</param>
/// <param name="Description">Where the cells are, for messages, such as "between commas".</param>
/// <param name="Rows">The rows, without comments.</param>
/// <param name="Preamble">The comments above them.</param>
internal sealed record TableSample(char Separator, string Description, List<TableRow> Rows, List<TableRow> Preamble);

/// <summary>
/// Delimited text. It is sampled under each usual separator, so that a reader can choose the one that fits.
/// </summary>
internal sealed class Table
{
    private const int SampleRows = 50;

    /// <summary>Commas and spaces come last, because they also occur inside cells.</summary>
    private static readonly (char, string)[] UsualSeparators =
    [
        ('\t', "between tabs"),
        (';', "between semicolons"),
        ('|', "between bars"),
        (',', "between commas"),
        (TableRowReader.Whitespace, "between spaces"),
    ];

    private readonly string _text;
    private readonly TableSample[] _samples;

    public Table(string path, string text)
        : this(path, text, UsualSeparators) { }

    public Table(string path, string text, (char Separator, string Description)[] candidates)
    {
        Path = path;
        _text = text;
        _samples = [.. candidates.Select(candidate => Sample(candidate.Separator, candidate.Description))];
    }

    public string Path { get; }

    public bool IsEmpty => Array.TrueForAll(_samples, sample => sample.Rows.Count == 0);

    /// <summary>Every row, comments included.</summary>
    public IEnumerable<TableRow> Rows(TableSample sample) => new TableRowReader(Path, _text, sample.Separator).Read();

    /// <summary>The sample in which most rows fit. If none fits, the separator that splits most rows wins.</summary>
    public TableSample BestSample(Func<TableRow, bool> fits) =>
        _samples.MaxBy(sample =>
            (sample.Rows.Count(fits), sample.Rows.Count(row => row.Cells.Count > 1), sample.Rows.Count)
        )!;

    /// <summary>The row that names the columns. It may be a comment, as NumPy writes it.</summary>
    /// <param name="isHeader">Whether a row has the names.</param>
    /// <param name="couldBeProse">
    /// Whether such a row could also be a sentence. It then needs one word for each column.
    /// </param>
    public (TableSample Sample, TableRow Row)? FindHeader(
        Func<TableRow, bool> isHeader,
        Func<TableRow, bool>? couldBeProse = null
    )
    {
        foreach (TableSample sample in _samples)
        {
            foreach (TableRow row in sample.Rows.Concat(Enumerable.Reverse(sample.Preamble)))
            {
                if (isHeader(row) && IsAboveData(row, sample))
                    return (sample, row);
            }
        }

        return null;

        // A title can mention the columns' names too, but then the real header comes next.
        bool IsAboveData(TableRow header, TableSample sample)
        {
            int index = sample.Rows.FindIndex(row => row.Line > header.Line);
            if (index < 0)
                return true;
            TableRow next = sample.Rows[index];
            bool mayBeSentence =
                (header.IsComment || sample.Separator == TableRowReader.Whitespace)
                && couldBeProse?.Invoke(header) == true;
            return !isHeader(next)
                && next.Cells.Count > 1
                && (!mayBeSentence || next.Cells.Count == header.Cells.Count);
        }
    }

    private TableSample Sample(char separator, string description)
    {
        var sample = new TableSample(separator, description, [], []);
        try
        {
            foreach (TableRow row in Rows(sample).TakeWhile(_ => sample.Rows.Count < SampleRows))
            {
                if (!row.IsComment)
                    sample.Rows.Add(row);
                else if (sample.Rows.Count == 0)
                    sample.Preamble.Add(row);
            }
        }
        catch (InputException) when (separator != '\t' || sample.Rows.Count > 0)
        {
            // Under the wrong separator a quotation mark can seem unclosed. A real error comes again when all rows are
            // read.
        }

        return sample;
    }
}
