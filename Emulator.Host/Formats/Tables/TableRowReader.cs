using System.Text;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Tables;

/// <summary>
/// Splits text into rows and cells. CSV libraries neither take a run of spaces as one separator nor return the cells of
/// a comment, and these tables need both.
/// </summary>
internal sealed class TableRowReader(string path, string text, char separator)
{
    /// <summary>As a separator, this stands for any run of spaces and tabs.</summary>
    public const char Whitespace = ' ';

    private const int MaxLineLength = 1_000_000;

    private int _offset;
    private int _line = 1;

    private bool AtLineEnd => _offset >= text.Length || text[_offset] == '\n';

    private bool AtSeparator => separator == Whitespace ? char.IsWhiteSpace(text[_offset]) : text[_offset] == separator;

    public static bool StartsComment(ReadOnlySpan<char> line) => line is ['#' or '%', ..] or ['/', '/', ..];

    public IEnumerable<TableRow> Read()
    {
        for (; _offset < text.Length; _offset++, _line++)
        {
            TableRow row = ReadRow();
            if (row.Cells.Count > 0)
                yield return row;
        }
    }

    private TableRow ReadRow()
    {
        if (text.Length - _offset > MaxLineLength && !text.AsSpan(_offset, MaxLineLength + 1).Contains('\n'))
        {
            throw new InputException(
                $"{path}:{_line}",
                $"this line is longer than {MaxLineLength:N0} characters, the most that a table may have."
            );
        }

        SkipPadding();
        bool isComment = StartsComment(text.AsSpan(_offset));
        while (isComment && !AtLineEnd && text[_offset] is '#' or '%' or '/')
            _offset++;

        var row = new TableRow(_line, [], isComment);
        row.Cells.Add(ReadCell(isComment));
        while (!AtLineEnd)
        {
            _offset++;
            row.Cells.Add(ReadCell(isComment));
        }

        while (row.Cells is [.., ""])
            row.Cells.RemoveAt(row.Cells.Count - 1);
        return row;
    }

    private string ReadCell(bool inComment)
    {
        SkipPadding();
        string quoted = !inComment && !AtLineEnd && text[_offset] == '"' ? ReadQuoted() : "";
        int start = _offset;
        while (!AtLineEnd && !AtSeparator)
            _offset++;
        return string.Concat(quoted.AsSpan().Trim(), text.AsSpan(start, _offset - start).TrimEnd());
    }

    /// <summary>Inside quotes, two quotation marks stand for one.</summary>
    private string ReadQuoted()
    {
        var cell = new StringBuilder();
        int firstLine = _line;
        for (_offset++; _offset < text.Length; _offset++)
        {
            if (text[_offset] == '"')
            {
                _offset++;
                if (_offset == text.Length || text[_offset] != '"')
                    return cell.ToString();
            }

            if (text[_offset] == '\n')
                _line++;
            cell.Append(text[_offset]);
        }

        throw new InputException($"{path}:{firstLine}", "a quotation mark opens here and is never closed.");
    }

    private void SkipPadding()
    {
        while (!AtLineEnd && char.IsWhiteSpace(text[_offset]) && (separator == Whitespace || !AtSeparator))
            _offset++;
    }
}
