using System.Text.RegularExpressions;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.PositionTables;

/// <summary>Which cell of a position table's row holds what. A column that the table lacks is null.</summary>
internal sealed partial record PositionColumns(
    int Width,
    int? Id,
    int X,
    int Y,
    int? Z,
    int? Energy = null,
    int? Range = null,
    bool AreDegrees = false
)
{
    /// <summary>Best first.</summary>
    private static readonly string[] IdNames =
    [
        "id",
        "nodeid",
        "moteid",
        "sensorid",
        "deviceid",
        "node",
        "mote",
        "sensor",
        "mac",
        "name",
        "label",
    ];

    /// <summary>The columns of a table without a header.</summary>
    public static PositionColumns? ByCount(int cells) =>
        cells switch
        {
            2 => new(2, null, 0, 1, null),
            3 => new(3, 0, 1, 2, null),
            4 => new(4, 0, 1, 2, 3),
            _ => null,
        };

    public static bool IsHeader(TableRow row)
    {
        string[] names = [.. row.Cells.Select(cell => Split(cell).Name)];

        // A comment may name the columns, as NumPy writes it, but a sentence that mentions x and y does not.
        return ((names.Contains("x") && names.Contains("y")) || (names.Contains("lat") && names.Contains("lon")))
            && (
                !row.IsComment
                || names.All(name =>
                    name is "x" or "y" or "z" or "lat" or "lon" or "alt" or "energy" or "range"
                    || IdNames.Contains(name)
                )
            );
    }

    public static bool NamesAnId(TableRow header) => header.Cells.Exists(cell => IdNames.Contains(Split(cell).Name));

    public static PositionColumns ByName(TableRow header, string where)
    {
        Heading[] headings = [.. header.Cells.Select(Split)];
        foreach (Heading heading in headings)
        {
            if (heading.Name == "energy" && heading.Unit is not ("" or "j" or "joules" or "units"))
            {
                throw new InputException(
                    where,
                    $"the column {InputException.Quote(heading.Text)} is neither in joules nor in the energy "
                        + "model's units. Convert it, or rename it to leave it out."
                );
            }
        }

        int? id = Find(IdNames);
        int? energy = Find("energy");
        int? range = InMetres("range");
        return Find("x") is not null && Find("y") is not null
            ? new(headings.Length, id, InMetres("x")!.Value, InMetres("y")!.Value, InMetres("z"), energy, range)
            : new(
                headings.Length,
                id,
                Find("lon")!.Value,
                Find("lat")!.Value,
                InMetres("z", "alt"),
                energy,
                range,
                AreDegrees: true
            );

        int? Find(params string[] names) => Heading.Find(headings, where, names);

        int? InMetres(params string[] names) =>
            Find(names) is not { } at ? null
            : headings[at].Unit is "" or "m" or "metres" or "meters" ? at
            : throw new InputException(
                where,
                $"the column {InputException.Quote(headings[at].Text)} is not in metres. Convert it."
            );
    }

    public bool Uses(int cell) => cell == Id || cell == X || cell == Y || cell == Z || cell == Energy || cell == Range;

    /// <summary>Gives a column's usual names one spelling.</summary>
    private static Heading Split(string cell) =>
        Heading.Parse(cell) is var heading && Axis().Match(heading.Name) is { Success: true } axis
            ? heading with
            {
                Name = axis.Groups[1].Value,
            }
            : heading with
            {
                Name = heading.Name switch
                {
                    "easting" => "x",
                    "northing" => "y",
                    "latitude" => "lat",
                    "longitude" or "lng" or "long" => "lon",
                    "altitude" or "elevation" => "alt",
                    var other => other,
                },
            };

    [GeneratedRegex("^(?:pos|position|coord)?([xyz])(?:pos|position|coord|coordinate)?$")]
    private static partial Regex Axis();
}
