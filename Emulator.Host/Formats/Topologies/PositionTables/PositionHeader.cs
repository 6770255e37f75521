using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.PositionTables;

/// <summary>
/// Finds the header of a position table, and the columns in it. Standard names such as <c>x</c> come first, then names
/// that contain one, such as <c>gps_lat</c>, and last a column of well-known text.
/// </summary>
internal static class PositionHeader
{
    private static readonly string[] WktNames = ["wkt", "wktgeom", "geometry", "geom", "thegeom"];
    private static readonly string[] SensorWords = ["node", "mote", "sensor", "device"];
    private static readonly string[] IdWords = ["id", "name", "label", "no", "nr", "num", "number", "mac", "addr"];

    public static (TableSample Sample, TableRow Row)? Find(Table table) =>
        FindStandard(table)
        ?? table.FindHeader(HasQualifiedNames)
        ?? table.FindHeader(HasWktColumn, couldBeProse: _ => true);

    public static (TableSample Sample, TableRow Row)? FindStandard(Table table) => table.FindHeader(HasStandardNames);

    public static bool NamesAnId(TableRow header) =>
        Headings(header).Any(heading => SensorIds.ColumnNames.Contains(heading.Name));

    /// <param name="header">A row that <see cref="Find"/> returned.</param>
    /// <param name="where">The file and line.</param>
    /// <param name="warnings">Receives what was guessed, and columns that seem to matter but are not used.</param>
    public static PositionColumns Read(TableRow header, string where, List<string> warnings)
    {
        Heading[] headings = Headings(header);
        if (!HasStandardNames(header) && HasQualifiedNames(header))
            headings = QualifiedCoordinates.Standardize(headings, where, warnings);

        PositionColumns columns = Coordinates() with
        {
            Id = Heading.Find(headings, where, SensorIds.ColumnNames),
            Energy = Column("energy"),
            Range = Column("range"),
        };
        warnings.AddRange(UnusedColumnWarnings(headings, columns, where));
        return columns;

        PositionColumns Coordinates()
        {
            if (Has("x") && Has("y"))
                return new(headings.Length, null, Column("x")!.Value, Column("y")!.Value, Column("z"));
            if (Has("lat") && Has("lon"))
            {
                return new(headings.Length, null, Column("lon")!.Value, Column("lat")!.Value, Column("z", "alt"))
                {
                    AreDegrees = true,
                };
            }

            int wkt = Heading.Find(headings, where, WktNames)!.Value;
            return new(headings.Length, null, wkt, wkt, Column("z"));
        }

        bool Has(string name) => Array.Exists(headings, heading => heading.Name == name);

        int? Column(params string[] names)
        {
            int? column = Heading.Find(headings, where, names);
            return column is { } found && !SensorFields.HasUsableUnit(headings[found])
                ? throw WrongUnit(headings[found], where)
                : column;
        }
    }

    /// <summary>The columns that may hold ids although they have no standard name, such as <c>station_id</c>.</summary>
    public static IEnumerable<int> PossibleIdColumns(TableRow header) =>
        from column in Enumerable.Range(0, header.Cells.Count)
        let words = Heading.Parse(header[column]).Words
        where words.Length > 1 && IdWords.Contains(words[^1]) && (column == 0 || SensorWords.Contains(words[0]))
        select column;

    private static Heading[] Headings(TableRow row) => [.. row.Cells.Select(SensorFields.Parse)];

    private static bool HasStandardNames(TableRow row)
    {
        string[] names = [.. Headings(row).Select(heading => heading.Name)];
        bool hasCoordinates =
            (names.Contains("x") && names.Contains("y")) || (names.Contains("lat") && names.Contains("lon"));

        // A comment may name the columns, as NumPy writes it, but a sentence that mentions x and y does not.
        return hasCoordinates
            && (
                !row.IsComment
                || names.All(name => SensorFields.Names.Contains(name) || SensorIds.ColumnNames.Contains(name))
            );
    }

    private static bool HasQualifiedNames(TableRow row) =>
        HoldsOnlyWords(row) && QualifiedCoordinates.AreIn(Headings(row));

    private static bool HasWktColumn(TableRow row) =>
        HoldsOnlyWords(row) && row.Cells.Count > 1 && Headings(row).Any(heading => WktNames.Contains(heading.Name));

    private static bool HoldsOnlyWords(TableRow row) => !row.IsComment && !row.Cells.Exists(TableNumbers.IsNumber);

    private static InputException WrongUnit(Heading heading, string where)
    {
        string problem = heading.Name switch
        {
            "energy" =>
                "is neither in joules nor in the energy model's units. Convert it, or rename it to leave it out.",
            "lat" or "lon" => "is not in degrees. Convert it.",
            "x" or "y" => "is not in metres. Convert it. For degrees, call the columns lon and lat.",
            _ => "is not in metres. Convert it.",
        };
        return new InputException(where, $"the column {InputException.Quote(heading.Text)} {problem}");
    }

    /// <summary>
    /// These are not used on a guess, because a <c>sensing_range</c> or a <c>battery</c> in volts would mislead.
    /// </summary>
    private static IEnumerable<string> UnusedColumnWarnings(Heading[] headings, PositionColumns columns, string where)
    {
        (string Name, int? Column, string Meaning)[] optional =
        [
            ("z", columns.Z, "height in metres"),
            ("energy", columns.Energy, "initial energy"),
            ("range", columns.Range, "radio range in metres"),
        ];
        Heading[] unused = [.. headings.Where((_, column) => !columns.Uses(column))];
        foreach (var (name, column, meaning) in optional)
        {
            if (column is null && Array.Find(unused, heading => SensorFields.Resembles(heading, name)) is { } heading)
            {
                yield return $"{where}: the column {InputException.Quote(heading.Text)} is ignored. "
                    + $"If it is each sensor's {meaning}, call it {name}.";
            }
        }
    }
}
