using System.Globalization;
using System.Text;

namespace Emulator.Host.Reports.Charts;

/// <summary>Prepares numbers and users' text for drawing.</summary>
internal static class ChartText
{
    public const string Font = "Helvetica";
    public const string WordJoiner = "\u2060";

    private const int MaxNameLength = 48;

    public static string Number(double value)
    {
        string format = Math.Abs(value) is 0 or (>= 1e-6 and < 1e9) ? "#,0.############" : "0.#########e0";

        // Adding 0 turns -0 into 0.
        return (value + 0.0).ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>Replaces the characters that XML cannot hold even when they are escaped.</summary>
    public static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => IsPrintable(rune) ? rune : Rune.ReplacementChar));

    /// <summary>
    /// Makes OxyPlot draw a text as it is. It reads <c>^{</c> and <c>_{</c> as the start of a superscript or a
    /// subscript and has no escape for them, so an invisible character goes between the two.
    /// </summary>
    public static string Literal(string text) =>
        Printable(text)
            .Replace("^{", "^" + WordJoiner + "{", StringComparison.Ordinal)
            .Replace("_{", "_" + WordJoiner + "{", StringComparison.Ordinal);

    /// <summary>Like <see cref="Literal"/>, and cuts the middle out of a long name.</summary>
    public static string ShortName(string name) =>
        Literal(name.Length <= MaxNameLength ? name : $"{name[..(MaxNameLength - 18)]}...{name[^15..]}");

    private static bool IsPrintable(Rune rune) => !Rune.IsControl(rune) && rune.Value is not (0xFFFE or 0xFFFF);
}
