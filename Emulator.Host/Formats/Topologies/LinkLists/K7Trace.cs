using System.Text.Json;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.LinkLists;

/// <summary>
/// Reads a k7 connectivity trace: a line of JSON, then a row for each measurement of a link. A link's ratio is the mean
/// over the header's channels of each channel's mean. A channel with no row counts as 0, because a burst of which
/// nothing arrives leaves no row.
/// </summary>
internal static class K7Trace
{
    public static bool Matches(string text) =>
        text.AsSpan().TrimStart() is ['{', ..] start
        && start.IndexOf('\n') is > 0 and int end
        && start[..end].TrimEnd() is [.., '}']
        && start[end..].TrimStart() is [not ('{' or '[' or '}'), ..];

    public static TopologyReading Read(string path, string text)
    {
        int start = text.IndexOf('{', StringComparison.Ordinal);
        string[]? listed = HeaderChannels(path, text, start);

        // As a comment, the JSON line keeps the line numbers right.
        using IEnumerator<TableRow> rows = new TableRowReader(path, text.Insert(start, "#"), ',')
            .Read()
            .Where(row => !row.IsComment)
            .GetEnumerator();
        List<string> header = rows.MoveNext() ? rows.Current.Cells : [];
        int[] columns = [Column("src"), Column("dst"), Column("pdr"), Column("channel", "channels")];
        if (columns.AsSpan(..3).Contains(-1))
        {
            throw new InputException(
                $"{path}:{rows.Current.Line}",
                "after its line of JSON, a k7 trace has a header with src, dst and pdr."
            );
        }

        var graph = new GraphBuilder(path);
        var links = new OrderedDictionary<(int From, int To), List<Measurement>>();
        var unfinished = new RepeatedWarning("this row lacks its src, dst or pdr, and is left out");
        var unlisted = new RepeatedWarning("this row's channel is not among the header's channels, and is left out");
        while (rows.MoveNext())
        {
            string where = $"{path}:{rows.Current.Line}";
            List<string> cells = JoinChannels(rows.Current.Cells);
            if (cells.Count > header.Count)
            {
                throw new InputException(
                    where,
                    $"this row has {cells.Count} cells, but the header has {header.Count}."
                );
            }

            if (
                Array.ConvertAll(columns, column => cells.ElementAtOrDefault(column) ?? "")
                is not [{ Length: > 0 } sender, { Length: > 0 } receiver, { Length: > 0 } pdr, var channel]
            )
            {
                unfinished.Add(where);
                continue;
            }

            (int, int) link = (graph.GetOrAddSensor(sender, where), graph.GetOrAddSensor(receiver, where));
            double ratio = GraphBuilder.Probability(GraphBuilder.Number(pdr, "pdr", where), where);
            string[] channels = Channels(channel);
            if (listed is not null && channels.Length > 0 && !channels.Intersect(listed).Any())
                unlisted.Add(where);
            links.TryAdd(link, []);
            links[link].Add(new Measurement(channels, ratio));
        }

        // Without a list in the header, the channels are those that some row names.
        string[] all = listed ?? [.. links.Values.SelectMany(link => link).SelectMany(row => row.Channels).Distinct()];
        foreach (var ((from, to), measurements) in links)
            graph.AddLink(from, to, Ratio(measurements, all), bothWays: false, path);
        graph.Warnings.AddRange([.. unfinished.Warnings, .. unlisted.Warnings]);
        return graph.Build("a k7 trace, with each link's mean over all channels, of which one with no row counts as 0");

        int Column(params string[] names) =>
            header.FindIndex(cell => names.Contains(cell, StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>A row that names no channel counts for all of them.</summary>
    private static double Ratio(List<Measurement> rows, string[] channels) =>
        channels.Length == 0
            ? rows.Average(row => row.Ratio)
            : channels.Average(channel =>
                rows.Where(row => row.Channels.Length == 0 || row.Channels.Contains(channel))
                    .Select(row => row.Ratio)
                    .DefaultIfEmpty()
                    .Average()
            );

    private static string[]? HeaderChannels(string path, string text, int start)
    {
        try
        {
            using var header = JsonDocument.Parse(text[start..text.IndexOf('\n', start)]);
            return
                header.RootElement.TryGetProperty("channels", out JsonElement list)
                && Channels(list.ToString()) is [_, ..] channels
                ? channels
                : null;
        }
        catch (JsonException)
        {
            int line = 1 + text.AsSpan(0, start).Count('\n');
            throw new InputException(
                $"{path}:{line}",
                "a k7 trace begins with a line of JSON, and this is not valid JSON."
            );
        }
    }

    /// <summary>Reads <c>11</c>, <c>11.0</c> as pandas writes it, or a list such as <c>[11, 12]</c>.</summary>
    private static string[] Channels(string text) =>
        [
            .. text.Split(['[', ']', ',', ';', '"', ' '], StringSplitOptions.RemoveEmptyEntries)
                .Select(channel => channel.EndsWith(".0", StringComparison.Ordinal) ? channel[..^2] : channel)
                .Distinct(),
        ];

    /// <summary>The old layout has a list of channels, whose commas are not always quoted.</summary>
    private static List<string> JoinChannels(List<string> cells)
    {
        int open = cells.FindIndex(cell => cell.StartsWith('['));
        int close = open < 0 ? -1 : cells.FindIndex(open, cell => cell.EndsWith(']'));
        return close > open
            ? [.. cells[..open], string.Join(',', cells[open..(close + 1)]), .. cells[(close + 1)..]]
            : cells;
    }

    private readonly record struct Measurement(string[] Channels, double Ratio);
}
