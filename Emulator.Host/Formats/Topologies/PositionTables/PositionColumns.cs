namespace Emulator.Host.Formats.Topologies.PositionTables;

/// <summary>Which column of a position table holds what. A column that the table lacks is null.</summary>
/// <param name="Width">How many columns there are.</param>
/// <param name="Id">The id.</param>
/// <param name="X">The x or the longitude.</param>
/// <param name="Y">The y or the latitude.</param>
/// <param name="Z">The height.</param>
internal sealed record PositionColumns(int Width, int? Id, int X, int Y, int? Z)
{
    public int? Energy { get; init; }

    public int? Range { get; init; }

    public bool AreDegrees { get; init; }

    /// <summary>
    /// Whether one column holds the whole position in well-known text (WKT), such as <c>POINT (1 2)</c>.
    /// </summary>
    public bool IsWkt => X == Y;

    /// <summary>The columns of a table without a header, or null if no layout has that many.</summary>
    public static PositionColumns? ByCount(int cells) =>
        cells switch
        {
            2 => new(2, null, 0, 1, null),
            3 => new(3, 0, 1, 2, null),
            4 => new(4, 0, 1, 2, 3),
            _ => null,
        };

    public bool Uses(int column) =>
        column == Id || column == X || column == Y || column == Z || column == Energy || column == Range;

    /// <summary>The columns in use, such as <c>id x y z</c>.</summary>
    public string Describe()
    {
        string ground = AreDegrees ? "latitude longitude" : "x y";
        (int? Column, string Name)[] parts =
        [
            (Id, "id"),
            (X, IsWkt ? "WKT" : ground),
            (Z, "z"),
            (Energy, "energy"),
            (Range, "range"),
        ];
        return string.Join(' ', parts.Where(part => part.Column is not null).Select(part => part.Name));
    }
}
