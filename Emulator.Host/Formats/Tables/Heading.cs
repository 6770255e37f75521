using System.Text.RegularExpressions;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Tables;

/// <summary>A cell of a header. <c>X (m)</c> and <c>x_m</c> both have the name x and the unit m.</summary>
/// <param name="Text">As the user wrote it.</param>
/// <param name="Name">Its letters and digits, in lower case.</param>
/// <param name="Unit">In lower case, or empty.</param>
internal sealed partial record Heading(string Text, string Name, string Unit)
{
    public static Heading Parse(string cell)
    {
        GroupCollection parts = NameAndUnit().Match(cell.ToLowerInvariant()).Groups;
        return new Heading(
            cell,
            string.Concat(parts["name"].Value.Where(char.IsLetterOrDigit)),
            parts["unit"].Value.Trim()
        );
    }

    /// <summary>The column with the first of these names that any has.</summary>
    public static int? Find(Heading[] headings, string where, params string[] names)
    {
        foreach (string name in names)
        {
            int at = Array.FindIndex(headings, heading => heading.Name == name);
            if (at != Array.FindLastIndex(headings, heading => heading.Name == name))
            {
                throw new InputException(
                    where,
                    $"two columns are called {InputException.Quote(headings[at].Text)}. Rename one."
                );
            }

            if (at >= 0)
                return at;
        }

        return null;
    }

    /// <summary>The end of a description that names the columns which were not read, if there are any.</summary>
    public static string Ignored(TableRow? header, Func<int, bool> isUsed) =>
        header?.Cells.Where((name, cell) => !isUsed(cell) && name.Length > 0).ToArray() is [_, ..] names
            ? $"; ignored: {string.Join(", ", names)}"
            : "";

    [GeneratedRegex(
        @"^(?<name>.*?)(?:[(\[](?<unit>[^(\[]*)[)\]]|[_ /](?<unit>[kcm]?m|ft|percent|pct)|(?<unit>%))?$",
        RegexOptions.Singleline | RegexOptions.NonBacktracking
    )]
    private static partial Regex NameAndUnit();
}
