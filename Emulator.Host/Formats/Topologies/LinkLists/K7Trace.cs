using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.LinkLists;

/// <summary>
/// Reads a k7 connectivity trace: a line of JSON, then CSV with a row for each measurement of a link. A link's
/// probability is the mean over the header's channels of each channel's mean. A channel with no row counts as 0,
/// because a burst of which nothing arrives leaves no row. Its gain is the mean over the channels that have one.
/// </summary>
internal sealed class K7Trace
{
    private readonly string _path;
    private readonly GraphBuilder _graph;
    private readonly K7Header _json;
    private readonly TableRow _header;
    private readonly (int Sender, int Receiver, int? Pdr, int? Channel, int? Time, int? Frames) _columns;
    private readonly SignalColumns? _signalColumns;
    private readonly double? _txPowerDbm;
    private readonly MeasuredSignals _signals;
    private readonly TableNumbers _numbers;
    private readonly OrderedDictionary<(int From, int To), List<K7Row>> _links = [];
    private readonly RepeatedWarning _incomplete;
    private readonly RepeatedWarning _unlisted = new(
        "this row's channel is not among the header's channels, and is left out"
    );

    private K7Trace(string path, K7Header json, TableRow header, RadioSettings radio)
    {
        _path = path;
        _graph = new GraphBuilder(path);
        _json = json;
        _header = header;
        Heading[] headings = [.. header.Cells.Select(Heading.Parse)];
        string where = $"{path}:{header.Line}";
        _signals = new MeasuredSignals(path);
        _numbers = new TableNumbers(path);
        int? pdr = Heading.Find(headings, where, "pdr");
        bool usesSignals = radio.Model == RadioModel.Sinr || (radio.Model is null && pdr is null);
        _signalColumns = usesSignals ? SignalColumns.Find(header, where) : null;
        if (pdr is null && _signalColumns is null)
            throw NoHeader(where);
        if (_signalColumns is not null && json.TxPower is not null)
        {
            _txPowerDbm = _signals.AddTxPower(
                GraphBuilder.Number(json.TxPower, "the transmit power", json.Where),
                json.Where
            );
        }
        _incomplete = new($"this row lacks its src, dst or {_signalColumns?.Noun ?? "pdr"}, and is left out");
        int? time = null;
        int? frames = null;
        if (radio.FollowTrace == true)
        {
            time = Heading.Find(headings, where, "datetime")
                ?? throw new InputException(where, "radio.follow_trace is true, but no column is called datetime.");
            frames = Heading.Find(headings, where, "txcount");
        }

        _columns = (
            Column("src"),
            Column("dst"),
            pdr,
            Heading.Find(headings, where, "channel", "channels"),
            time,
            frames
        );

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

    public static TopologyReading Read(string path, string text, int? channel, RadioSettings radio)
    {
        int start = text.IndexOf('{', StringComparison.Ordinal);
        var json = K7Header.Read(path, text, start);

        // Turning the JSON line into a comment keeps the line numbers right.
        K7Trace? trace = null;
        foreach (
            TableRow row in new TableRowReader(path, text.Insert(start, "#"), ',').Read().Where(row => !row.IsComment)
        )
        {
            if (trace is null)
                trace = new K7Trace(path, json, row, radio);
            else
                trace.Add(JoinChannels(row));
        }

        return trace?.Build(channel) ?? throw NoHeader(path);
    }

    private static InputException NoHeader(string where) =>
        new(where, "after its line of JSON, a k7 trace has a header with src, dst and pdr, between commas.");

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

    /// <summary>Each channel's mean, or null for a channel with no value.</summary>
    private static IEnumerable<double?> Means(List<K7Row> rows, string[] channels, Func<K7Row, double?> value) =>
        channels.Select(channel => rows.Where(row => row.IsOn(channel)).Average(value));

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
        if (from is null || to is null)
        {
            _incomplete.Add(where);
            return;
        }

        double? pdr =
            _columns.Pdr is { } pdrColumn && !TableNumbers.IsMissing(row[pdrColumn])
                ? GraphBuilder.Probability(GraphBuilder.Number(row[pdrColumn], "pdr", where), where)
                : null;
        double? gainDb = _signalColumns?.ReadGain(row, _numbers, _signals, where, _txPowerDbm);
        _signalColumns?.ReadNoise(row, to.Value, _numbers, _signals, where);

        // A burst of which nothing arrived has no signal strength.
        if (_signalColumns is null ? pdr is null : gainDb is null && pdr != 0)
        {
            _incomplete.Add(where, _graph.LinkName(from.Value, to.Value));
            return;
        }

        string[] channels = _columns.Channel is { } column ? K7Header.ParseChannels(row[column]) : [];
        if (_json.Channels is { } listed && channels.Length > 0 && !channels.Intersect(listed).Any())
            _unlisted.Add(where, $"channel {channels[0]}");
        DateTimeOffset time = _columns.Time is { } timeColumn
            ? K7Header.ParseTime(row[timeColumn], "the datetime", where)
            : default;
        double? frames = _columns.Frames is { } framesColumn ? TableNumbers.Parse(row[framesColumn]) : null;
        if (from == to)
            return;
        _links.TryAdd((from.Value, to.Value), []);
        _links[(from.Value, to.Value)]
            .Add(new K7Row(channels, pdr, gainDb, time, (frames * _json.InterframeMs / 1000) ?? 0));
    }

    private int? Sensor(string id, string where) => id.Length == 0 ? null : _graph.GetOrAddSensor(id, where);

    private TopologyReading Build(int? chosen)
    {
        List<K7Row> rows = [.. _links.Values.SelectMany(link => link)];
        string[] measured = [.. rows.SelectMany(row => row.Channels).Distinct()];
        string[] channels = _json.Channels ?? measured;
        if (chosen is not null)
            channels = channels.Contains($"{chosen}") ? [$"{chosen}"] : throw NoSuchChannel(chosen.Value, channels);

        // Where no channel is named at all, every row is on the one without a name.
        string[] averaged = channels.Length > 0 ? channels : [""];
        foreach (var ((from, to), measurements) in _links)
        {
            if (measurements.Exists(row => row.Pdr is not null))
            {
                _graph.AddLink(
                    from,
                    to,
                    Means(measurements, averaged, row => row.Pdr).Average(mean => mean ?? 0),
                    bothWays: false,
                    _path
                );
            }
            if (_signalColumns is not null && Means(measurements, averaged, row => row.GainDb).Average() is { } gainDb)
                _signals.AddGain(from, to, gainDb, _path);
        }

        _numbers.CheckCommas();
        _graph.Warnings.AddRange([.. _incomplete.Warnings, .. _unlisted.Warnings]);
        if (
            _signalColumns is null
            && rows.TrueForAll(row => row.Channels.Length > 0)
            && channels.Except(measured).ToArray() is [_, ..] silent
        )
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

        TopologyReading reading = _graph.Build(Describe(chosen));
        if (_signalColumns is not null)
            reading = _signals.AddTo(reading);
        if (_columns.Time is not null)
        {
            if (rows.Count == 0)
                throw new InputException(_path, "radio.follow_trace is true, but the trace has no row to follow.");
            var timeline = new K7Timeline(_json, _links, averaged, hasGains: _signalColumns is not null);
            reading = reading with { Deployment = reading.Deployment with { Trace = timeline.Build() } };
        }

        return (reading with { HasChannels = true }).Ignoring(Heading.Unused(_header, Uses));
    }

    private bool Uses(int column) =>
        column == _columns.Sender
        || column == _columns.Receiver
        || column == _columns.Pdr
        || column == _columns.Channel
        || column == _columns.Time
        || column == _columns.Frames
        || _signalColumns?.Uses(column) == true;

    private string Describe(int? chosen)
    {
        string mean = _signalColumns is null ? "mean" : $"mean {_signalColumns.Noun}";
        string noun = _signalColumns?.Noun ?? "pdr";
        string rule = _signalColumns is null
            ? "channels, where a channel with no row counts as 0"
            : "the channels that have one";
        return (_columns.Time, chosen) switch
        {
            (null, null) => $"a k7 trace, with each link's {mean} over all times and {rule}",
            (null, _) => $"a k7 trace, with each link's {mean} over all times on channel {chosen}",
            (_, null) => $"a k7 trace that is followed in time, with each link's {mean} over {rule}",
            _ => $"a k7 trace that is followed in time, with each link's {noun} on channel {chosen}",
        };
    }

    private InputException NoSuchChannel(int chosen, string[] channels) =>
        new(
            _path,
            $"topology.channel is {chosen}, but this trace names "
                + (channels.Length == 0 ? "no channel." : $"only {NameList.Of(channels, maxNames: 16)}.")
        );
}
