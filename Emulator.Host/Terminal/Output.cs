using Emulator.Host.UserMessages;

namespace Emulator.Host.Terminal;

/// <summary>
/// Writes to the terminal. Control characters are escaped, so that users' text cannot move the cursor or change
/// colours.
/// </summary>
internal static class Output
{
    public static void Line(string text = "") => Console.Out.WriteLine(ControlCharacters.Escape(text));

    public static void Error(string message) =>
        Console.Error.WriteLine(ControlCharacters.Escape($"wsnemu: {message.ReplaceLineEndings("\\n")}"));

    /// <summary>Prints an error, and under it any lines that another program wrote.</summary>
    public static void Error(string message, string details)
    {
        Error(message);
        if (details.Length > 0)
            Console.Error.WriteLine(ControlCharacters.Escape(details));
    }

    /// <summary>Prints labelled lines with the values aligned.</summary>
    public static void Table(IEnumerable<(string Label, string Value)> rows)
    {
        var all = rows.ToList();
        int width = all.Max(row => row.Label.Length);
        foreach (var (label, value) in all)
            Line($"  {label.PadRight(width)}  {value}".TrimEnd());
    }

    /// <summary>Joins as many ids as fit in about <paramref name="width"/> characters, and counts the rest.</summary>
    public static string Abbreviate(IReadOnlyList<string> ids, int width)
    {
        int shown = Math.Max(1, ids.TakeWhile(id => (width -= id.Length + 1) >= 0).Count());
        return string.Join(' ', ids.Take(shown)) + (ids.Count > shown ? $" and {ids.Count - shown:N0} more" : "");
    }
}
