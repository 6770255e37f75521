using System.Text.RegularExpressions;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;

namespace Emulator.Host.Formats.Topologies.LinkLists;

/// <summary>
/// Which cell of a link list's row holds what. Without a probability, each row is a certain link both ways.
/// </summary>
internal sealed partial record LinkColumns(
    int Width,
    int Sender,
    int Receiver,
    int? Probability,
    bool IsInPercent = false
)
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
    private static readonly string[] ProbabilityNames =
    [
        .. GraphBuilder.ProbabilityNames,
        "deliveryratio",
        "packetdeliveryratio",
        "prob",
        "p",
    ];

    public static LinkColumns Pairs { get; } = new(2, 0, 1, null);

    public static LinkColumns Measured { get; } = new(3, 0, 1, 2);

    public static bool IsHeader(TableRow row)
    {
        string[] names = [.. row.Cells.Select(cell => Split(cell).Name)];

        // A comment may name the columns, but "source to target" does not.
        string[] ends =
            row.IsComment && !names.Intersect(ProbabilityNames).Any()
                ? [.. names.Take(2).Where(name => name != "to" || names[0] == "from")]
                : names;
        return ends.Intersect(SenderNames).Any() && ends.Intersect(ReceiverNames).Any();
    }

    /// <summary>Some of the names are everyday words, such as "from" and "to".</summary>
    public static bool CouldBeProse(TableRow header) =>
        header.IsComment
        || header
            .Cells.Select(cell => Split(cell).Name)
            .Except([.. SenderNames, .. ReceiverNames, .. ProbabilityNames])
            .Any();

    public static LinkColumns ByName(TableRow header, string where)
    {
        Heading[] headings = [.. header.Cells.Select(Split)];
        int? probability = Heading.Find(headings, where, ProbabilityNames);
        return new LinkColumns(
            headings.Length,
            Heading.Find(headings, where, SenderNames)!.Value,
            Heading.Find(headings, where, ReceiverNames)!.Value,
            probability,
            IsInPercent: probability is { } at && headings[at].Unit is "%" or "percent" or "pct"
        );
    }

    public bool Uses(int cell) => cell == Sender || cell == Receiver || cell == Probability;

    /// <summary><c>src_id</c> is src, and <c>FromNodeId</c> is from.</summary>
    private static Heading Split(string cell)
    {
        var heading = Heading.Parse(cell);
        return heading with { Name = IdEnding().Replace(heading.Name, "") };
    }

    [GeneratedRegex("(?<=.)(?:node|mote)?(?:id|mac|addr)?$")]
    private static partial Regex IdEnding();
}
