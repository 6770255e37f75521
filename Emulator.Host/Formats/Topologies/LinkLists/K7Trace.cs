using System.Text.Json;
using Emulator.Coordinator.Topologies;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.LinkLists;

/// <summary>
/// Reads a k7 connectivity trace: a line of JSON, then CSV with a row for each measurement of a link. A link's
/// probability is the mean over the header's channels of each channel's mean. A channel with no row counts as 0,
/// because a burst of which nothing arrives leaves no row.
/// </summary>
internal sealed class K7Trace
{
    private readonly string _path;
    private readonly GraphBuilder _graph;
    private readonly JsonHeader _json;
    private readonly TableRow _header;
    private readonly (int Sender, int Receiver, int Pdr, int? Channel) _columns;
    private readonly OrderedDictionary<(int From, int To), List<Measurement>> _links = [];
    private readonly RepeatedWarning _incomplete = new("this row lacks its src, dst or pdr, and is left out");
    private readonly RepeatedWarning _unlisted = new(
        "this row's channel is not among the header's channels, and is left out"
    );

    private K7Trace(string path, JsonHeader json, TableRow header)
    {
        _path = path;
        _graph = new GraphBuilder(path);
        _json = json;
        _header = header;
        Heading[] headings = [.. header.Cells.Select(Heading.Parse)];
        string where = $"{path}:{header.Line}";
        _columns = (Column("src"), Column("dst"), Column("pdr"), Heading.Find(headings, where, "channel", "channels"));

        int Column(string name) => Heading.Find(headings, where, name) ?? throw NoHeader(where);
    }

    /// <summary>Whether the first line is a whole JSON object, and the next is not JSON.</summary>
    public static bool Matches(string text)
    {
        ReadOnlySpan<char> start = text.AsSpan().TrimStart();
        int lineEnd = start.IndexOf('\n');
        return lineEnd > 0
            && start[..lineEnd].TrimEnd() is ['{', .., '}']
            && start[lineEnd..].TrimStart() is [not ('{' or '[' or '}'), ..];
    }

    public static TopologyReading Read(string path, string text, int? channel)
    {
        int start = text.IndexOf('{', StringComparison.Ordinal);
        JsonHeader json = ReadJson(path, text, start);

        // Turning the JSON line into a comment keeps the line numbers right.
        K7Trace? trace = null;
        foreach (
            TableRow row in new TableRowReader(path, text.Insert(start, "#"), ',').Read().Where(row => !row.IsComment)
        )
        {
            if (trace is null)
                trace = new K7Trace(path, json, row);
            else
                trace.Add(JoinChannels(row));
        }

        return trace?.Build(channel) ?? throw NoHeader(path);
    }

    private static InputException NoHeader(string where) =>
        new(where, "after its line of JSON, a k7 trace has a header with src, dst and pdr, between commas.");

    private static JsonHeader ReadJson(string path, string text, int start)
    {
        try
        {
            using var json = JsonDocument.Parse(text[start..text.IndexOf('\n', start)]);
            string[] channels = ParseChannels(JsonInput.Field(json.RootElement, "channels")?.ToString() ?? "");
            return new JsonHeader(
                channels.Length > 0 ? channels : null,
                TableNumbers.Parse(JsonInput.Text(json.RootElement, "node_count") ?? "")
            );
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException)
        {
            int line = 1 + text.AsSpan(0, start).Count('\n');
            throw new InputException(
                $"{path}:{line}",
                "a k7 trace begins with a line of JSON, and this is not valid JSON."
            );
        }
    }

    /// <summary>Reads <c>11</c>, <c>11.0</c> as pandas writes it, or a list such as <c>[11, 12]</c>.</summary>
    private static string[] ParseChannels(string text) =>
        [
            .. text.Split(['[', ']', ',', ';', '"', '\'', ' '], StringSplitOptions.RemoveEmptyEntries)
                .Where(channel => !TableNumbers.IsMissing(channel))
                .Select(channel => TableNumbers.Parse(channel) is { } number ? $"{number}" : channel)
                .Distinct(),
        ];

    /// <summary>Rejoins the old layout's list of channels, whose commas are not always quoted.</summary>
    private static TableRow JoinChannels(TableRow row)
    {
        List<string> cells = row.Cells;
        int open = cells.FindIndex(cell => cell.StartsWith('['));
        int close = open < 0 ? -1 : cells.FindIndex(open, cell => cell.EndsWith(']'));
        return close > open
            ? row with
            {
                Cells = [.. cells[..open], string.Join(',', cells[open..(close + 1)]), .. cells[(close + 1)..]],
            }
            : row;
    }

    /// <summary>A row that names no channel counts for all of them.</summary>
    private static double MeanOverChannels(List<Measurement> rows, string[] channels)
    {
        return channels.Length == 0 ? rows.Average(row => row.Pdr) : channels.Average(MeanOn);

        double MeanOn(string channel) =>
            rows.Where(row => row.Channels.Length == 0 || row.Channels.Contains(channel))
                .Select(row => row.Pdr)
                .DefaultIfEmpty()
                .Average();
    }

    private void Add(TableRow row)
    {
        string where = $"{_path}:{row.Line}";
        if (row.Cells.SequenceEqual(_header.Cells))
            return;
        if (row.Cells.Count > _header.Cells.Count)
        {
            throw new InputException(
                where,
                $"this row has {Wording.Counted(row.Cells.Count, "cell")}, but the header has {_header.Cells.Count}."
            );
        }

        // A row that is left out still names its sensors, so that the first one stays the source.
        int? from = Sensor(row[_columns.Sender], where);
        int? to = Sensor(row[_columns.Receiver], where);
        if (from is null || to is null || TableNumbers.IsMissing(row[_columns.Pdr]))
        {
            _incomplete.Add(where, from is null || to is null ? null : _graph.LinkName(from.Value, to.Value));
            return;
        }

        double pdr = GraphBuilder.Probability(GraphBuilder.Number(row[_columns.Pdr], "pdr", where), where);
        string[] channels = _columns.Channel is { } column ? ParseChannels(row[column]) : [];
        if (_json.Channels is { } listed && channels.Length > 0 && !channels.Intersect(listed).Any())
            _unlisted.Add(where, $"channel {channels[0]}");
        _links.TryAdd((from.Value, to.Value), []);
        _links[(from.Value, to.Value)].Add(new Measurement(channels, pdr));
    }

    private int? Sensor(string id, string where) => id.Length == 0 ? null : _graph.GetOrAddSensor(id, where);

    private TopologyReading Build(int? chosen)
    {
        List<Measurement> rows = [.. _links.Values.SelectMany(link => link)];
        string[] measured = [.. rows.SelectMany(row => row.Channels).Distinct()];
        string[] channels = _json.Channels ?? measured;
        if (chosen is not null)
            channels = channels.Contains($"{chosen}") ? [$"{chosen}"] : throw NoSuchChannel(chosen.Value, channels);
        foreach (var ((from, to), measurements) in _links)
            _graph.AddLink(from, to, MeanOverChannels(measurements, channels), bothWays: false, _path);

        _graph.Warnings.AddRange([.. _incomplete.Warnings, .. _unlisted.Warnings]);
        if (rows.TrueForAll(row => row.Channels.Length > 0) && channels.Except(measured).ToArray() is [_, ..] silent)
        {
            _graph.Warnings.Add(
                $"{_path}: {silent.Length:N0} of the header's {channels.Length:N0} channels have no row, "
                    + $"and count as 0 in every link: {NameList.Of(silent)}. "
                    + "If they were not measured, remove them from the header."
            );
        }

        if (_json.NodeCount - _graph.SensorCount is > 0 and var unnamed)
        {
            _graph.Warnings.Add(
                $"{_path}: {unnamed:N0} of the {_json.NodeCount:N0} nodes that the header counts are in no row, "
                    + "and are left out."
            );
        }

        string over = chosen is null ? "and channels, where a channel with no row counts as 0" : $"on channel {chosen}";
        TopologyReading reading = _graph.Build($"a k7 trace, with each link's mean over all times {over}");
        return (reading with { HasChannels = true }).Ignoring(
            Heading.Unused(_header, column =>
                column == _columns.Sender
                || column == _columns.Receiver
                || column == _columns.Pdr
                || column == _columns.Channel
            )
        );
    }

    private InputException NoSuchChannel(int chosen, string[] channels) =>
        new(
            _path,
            $"topology.channel is {chosen}, but this trace names "
                + (channels.Length == 0 ? "no channel." : $"only {NameList.Of(channels, maxNames: 16)}.")
        );

    /// <summary>What the line of JSON says, where it says it.</summary>
    private sealed record JsonHeader(string[]? Channels, double? NodeCount);

    private readonly record struct Measurement(string[] Channels, double Pdr);
}
