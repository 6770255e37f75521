using System.Buffers;
using System.Globalization;

namespace Emulator.Host.Formats.Tables;

/// <summary>Puts a user's text in a CSV cell so that it stays text, in a spreadsheet too.</summary>
internal static class CsvText
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\n\r\t");

    public static string Escape(string text)
    {
        if (IsFormula(text))
            text = "'" + text;
        return text.AsSpan().ContainsAny(NeedQuotes) || text is ['#' or '%', ..] or ['/', '/', ..]
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    /// <summary>Takes off the apostrophe that <see cref="Escape"/> puts before a formula.</summary>
    public static string Unescape(string cell) => cell.StartsWith('\'') && IsFormula(cell[1..]) ? cell[1..] : cell;

    /// <summary>
    /// Ignores leading apostrophes, so that text which already looks escaped gets one more and reads back unchanged.
    /// </summary>
    private static bool IsFormula(string text) =>
        text.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@', ..] rest
        && !(rest[0] == '-' && decimal.TryParse(rest, NumberStyles.Float, CultureInfo.InvariantCulture, out _));
}
