namespace Emulator.Host.Formats.Tables;

/// <summary>A line of a table that is not blank. Empty cells at its end are left off.</summary>
internal readonly record struct TableRow(int Line, List<string> Cells, bool IsComment)
{
    /// <summary>The cell in that column, which is empty past the row's end.</summary>
    public string this[int column] => column < Cells.Count ? Cells[column] : "";
}
