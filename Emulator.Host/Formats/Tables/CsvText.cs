using System.Buffers;
using System.Globalization;

namespace Emulator.Host.Formats.Tables;

/// <summary>Escapes a user's text for a CSV cell, so that a spreadsheet does not run it as a formula.</summary>
internal static class CsvText
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\n\r\t");

    public static string Escape(string text)
    {
        if (IsFormula(text))
            text = "'" + text;
        bool needsQuotes = text.AsSpan().ContainsAny(NeedQuotes) || TableRowReader.StartsComment(text);
        return needsQuotes ? Quote(text) : text;
    }

    /// <summary>Removes the apostrophe that <see cref="Escape"/> puts before a formula.</summary>
    public static string Unescape(string cell) => cell.StartsWith('\'') && IsFormula(cell[1..]) ? cell[1..] : cell;

    public static string Quote(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>
    /// Skips leading apostrophes, so that text which already has one gets another and reads back unchanged.
    /// </summary>
    private static bool IsFormula(string text)
    {
        ReadOnlySpan<char> rest = text.AsSpan().TrimStart('\'');
        bool isNegativeNumber =
            rest is ['-', ..] && decimal.TryParse(rest, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        return rest is ['=' or '+' or '-' or '@', ..] && !isNegativeNumber;
    }
}
