using System.Text.RegularExpressions;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Tables;

/// <summary>
/// The name of a column or an attribute. <c>X (m)</c> and <c>x_m</c> both have the name x and the unit m.
/// </summary>
/// <param name="Text">As the user wrote it.</param>
/// <param name="Name">Its letters and digits, in lower case.</param>
/// <param name="Unit">In lower case, or empty.</param>
internal sealed partial record Heading(string Text, string Name, string Unit)
{
    /// <summary>Its words in lower case, the unit included. <c>gpsLat_deg</c> has gps, lat and deg.</summary>
    public string[] Words => [.. Word().Matches(Text).Select(word => word.Value.ToLowerInvariant())];

    public static Heading Parse(string cell)
    {
        GroupCollection parts = NameAndUnit().Match(cell.ToLowerInvariant()).Groups;
        return new Heading(
            cell,
            string.Concat(parts["name"].Value.Where(char.IsLetterOrDigit)),
            parts["unit"].Value.Trim()
        );
    }

    /// <summary>The column that has the earliest of these names. Two columns of that name are refused.</summary>
    public static int? Find(Heading[] headings, string where, params string[] names)
    {
        foreach (string name in names)
        {
            int column = Array.FindIndex(headings, heading => heading.Name == name);
            if (column != Array.FindLastIndex(headings, heading => heading.Name == name))
            {
                throw new InputException(
                    where,
                    $"two columns are called {InputException.Quote(headings[column].Text)}. Rename one."
                );
            }

            if (column >= 0)
                return column;
        }

        return null;
    }

    /// <summary>The names of the columns that are not read.</summary>
    public static IEnumerable<string> Unused(TableRow? header, Func<int, bool> isUsed) =>
        header?.Cells.Where((name, column) => !isUsed(column) && name.Length > 0) ?? [];

    public bool HasWord(params string[] words) => Words.Intersect(words).Any();

    [GeneratedRegex(
        @"^(?<name>.*?)(?:[(\[](?<unit>[^(\[]*)[)\]]|[_ /](?<unit>[kcm]?m|ft|percent|pct)|(?<unit>%))?$",
        RegexOptions.Singleline
    )]
    private static partial Regex NameAndUnit();

    [GeneratedRegex(@"\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{N}+")]
    private static partial Regex Word();
}
