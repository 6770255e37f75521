using System.Text;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Tables;

/// <summary>A line of a table that is not blank. Empty cells at its end are left off.</summary>
internal readonly record struct TableRow(int Line, List<string> Cells, bool IsComment)
{
    public string this[int cell] => cell < Cells.Count ? Cells[cell] : "";
}

/// <summary>
/// Splits text into rows and cells. CSV libraries know neither runs of blanks as one separator nor the content of
/// comments, and position tables have both.
/// </summary>
internal sealed class TableRowReader(string path, string text, char separator)
{
    /// <summary>As a separator, it stands for any run of spaces and tabs.</summary>
    public const char Whitespace = ' ';

    private const int MaxLineLength = 1_000_000;

    private int _at;
    private int _line = 1;

    private bool AtLineEnd => _at >= text.Length || text[_at] == '\n';

    public IEnumerable<TableRow> Read()
    {
        for (; _at < text.Length; _at++, _line++)
        {
            if (text.Length - _at > MaxLineLength && !text.AsSpan(_at, MaxLineLength + 1).Contains('\n'))
            {
                throw new InputException(
                    $"{path}:{_line}",
                    $"this line is longer than {MaxLineLength:N0} characters, the most that a table may have."
                );
            }

            SkipPadding();
            bool isComment = text.AsSpan(_at) is ['#' or '%', ..] or ['/', '/', ..];
            while (isComment && !AtLineEnd && text[_at] is '#' or '%' or '/')
                _at++;
            var row = new TableRow(_line, [], isComment);
            do row.Cells.Add(ReadCell(isComment));
            while (SkipSeparator());

            while (row.Cells is [.., ""])
                row.Cells.RemoveAt(row.Cells.Count - 1);
            if (row.Cells.Count > 0)
                yield return row;
        }
    }

    private string ReadCell(bool inComment)
    {
        SkipPadding();
        string quoted = !inComment && !AtLineEnd && text[_at] == '"' ? ReadQuoted() : "";
        int start = _at;
        while (!AtLineEnd && !(separator == Whitespace ? char.IsWhiteSpace(text[_at]) : text[_at] == separator))
            _at++;
        return string.Concat(quoted.AsSpan().Trim(), text.AsSpan(start, _at - start).TrimEnd());
    }

    private string ReadQuoted()
    {
        var cell = new StringBuilder();
        int opened = _line;
        for (_at++; _at < text.Length; _at++)
        {
            if (text[_at] == '"' && (++_at == text.Length || text[_at] != '"'))
                return cell.ToString();
            _line += text[_at] == '\n' ? 1 : 0;
            cell.Append(text[_at]);
        }

        throw new InputException($"{path}:{opened}", "a quotation mark opens here and is never closed.");
    }

    private bool SkipSeparator()
    {
        if (AtLineEnd)
            return false;
        _at++;
        return true;
    }

    private void SkipPadding()
    {
        while (!AtLineEnd && char.IsWhiteSpace(text[_at]) && (separator == Whitespace || text[_at] != separator))
            _at++;
    }
}
