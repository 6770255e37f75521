using System.Text.RegularExpressions;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;

namespace Emulator.Host.Formats.Topologies.LinkLists;

/// <summary>Which column of a link list holds what.</summary>
/// <param name="Width">How many columns there are.</param>
/// <param name="Sender">The sender's id.</param>
/// <param name="Receiver">The receiver's id.</param>
/// <param name="Probability">The probability of delivery or of loss. Without one, every link is certain.</param>
internal sealed partial record LinkColumns(int Width, int Sender, int Receiver, int? Probability)
{
    // Best first, since `tx` and `rx` beside `src` and `dst` count frames.
    private static readonly string[] SenderNames =
    [
        "sender",
        "src",
        "source",
        "from",
        "transmitter",
        "node1",
        "nodea",
        "id1",
        "tx",
        "u",
    ];
    private static readonly string[] ReceiverNames =
    [
        "receiver",
        "dst",
        "dest",
        "destination",
        "target",
        "to",
        "node2",
        "nodeb",
        "id2",
        "rx",
        "v",
    ];

    /// <summary>Two columns without a header.</summary>
    public static LinkColumns Pairs { get; } = new(2, 0, 1, null);

    /// <summary>Three columns without a header.</summary>
    public static LinkColumns Measured { get; } = new(3, 0, 1, 2);

    /// <summary>Three columns without a header, of which the last is a gain, as in TOSSIM's tutorial.</summary>
    public static LinkColumns Gains { get; } = new(3, 0, 1, null);

    /// <summary>How to read the <see cref="Probability"/> column.</summary>
    public LinkQuality Quality { get; init; } = LinkQuality.Unnamed;

    /// <summary>
    /// The column that says whether a row is one-way, as Gephi's <c>Type</c> and OSMnx's <c>oneway</c> do.
    /// </summary>
    public int? Direction { get; init; }

    public static (TableSample Sample, TableRow Row)? FindHeader(Table table) =>
        table.FindHeader(IsHeader, CouldBeProse);

    public static bool IsHeader(TableRow row)
    {
        Heading[] headings = Headings(row);
        string[] names = [.. headings.Select(heading => heading.Name)];

        // A comment may name the columns, but "source to target" does not.
        if (row.IsComment && !headings.Any(IsQuality))
            names = [.. names.Take(2).Where(name => name != "to" || names[0] == "from")];
        return names.Intersect(SenderNames).Any() && names.Intersect(ReceiverNames).Any();
    }

    /// <param name="header">The row that names the columns.</param>
    /// <param name="rows">Some rows below it.</param>
    /// <param name="where">The file and line.</param>
    public static LinkColumns ByName(TableRow header, List<TableRow> rows, string where)
    {
        Heading[] headings = Headings(header);
        LinkQuality? quality = headings.Select(LinkQuality.Of).MinBy(candidate => candidate?.Rank ?? int.MaxValue);
        int? probability = quality is null ? null : Heading.Find(headings, where, quality.Heading.Name);
        return new LinkColumns(
            headings.Length,
            Heading.Find(headings, where, SenderNames)!.Value,
            Heading.Find(headings, where, ReceiverNames)!.Value,
            probability
        )
        {
            Quality = quality ?? LinkQuality.Unnamed,
            Direction = FindDirection(headings, rows),
        };
    }

    /// <summary>Reads a cell of the <see cref="Direction"/> column. Null if it is no direction.</summary>
    public static bool? IsOneWay(string cell) =>
        cell.ToLowerInvariant() switch
        {
            "directed" or "true" or "yes" or "1" => true,
            "undirected" or "mutual" or "false" or "no" or "0" => false,
            _ => null,
        };

    public bool Uses(int column) =>
        column == Sender || column == Receiver || column == Probability || column == Direction;

    /// <summary>A column called <c>type</c> may also be a kind of link, so its values decide.</summary>
    private static int? FindDirection(Heading[] headings, List<TableRow> rows)
    {
        foreach (var (column, heading) in headings.Index())
        {
            bool hasGephiTypes =
                heading.Name is "type" or "direction"
                && rows.Exists(row => row[column].ToLowerInvariant() is "directed" or "undirected");
            if (hasGephiTypes || heading.Name is "directed" or "oneway")
                return column;
        }

        return null;
    }

    /// <summary>Some of the names are everyday words, such as "from" and "to".</summary>
    private static bool CouldBeProse(TableRow header) =>
        header.IsComment
        || !Headings(header)
            .All(heading =>
                SenderNames.Contains(heading.Name) || ReceiverNames.Contains(heading.Name) || IsQuality(heading)
            );

    private static bool IsQuality(Heading heading) => LinkQuality.Of(heading) is not null;

    /// <summary><c>src_id</c> is named src, and <c>FromNodeId</c> is named from.</summary>
    private static Heading[] Headings(TableRow row) =>
        [
            .. row
                .Cells.Select(Heading.Parse)
                .Select(heading => heading with { Name = IdSuffix().Replace(heading.Name, "") }),
        ];

    [GeneratedRegex("(?<=.)(?:node|mote|sensor|device)?(?:id|mac|addr)?$")]
    private static partial Regex IdSuffix();
}
