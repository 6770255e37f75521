using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.LinkLists;

/// <summary>
/// Reads a list of links. A row with a probability or a signal strength is one direction, and a row with neither is a
/// certain link both ways, unless a column gives the direction.
/// </summary>
internal sealed class LinkList(string path, LinkLayout layout, SignalColumns? signalColumns)
{
    private readonly LinkColumns _columns = layout.Columns;
    private readonly GraphBuilder _graph = new(path);
    private readonly TableNumbers _numbers = new(path);
    private readonly RepeatedWarning _withoutProbability = new("this link has no probability, and is left out");
    private readonly MeasuredSignals _signals = new(path);
    private readonly RepeatedWarning _withoutSignal = new("this link has no signal strength, and is left out");
    private readonly RepeatedWarning _repeatedSignal = new(
        "this link was given before with another signal strength, and gets the mean in dB"
    );
    private readonly RepeatedWarning _skipped = new(
        "this looks like a link, but it is a comment or above the header, and is left out"
    );
    private readonly RepeatedWarning _withAttributes = new(
        "the attributes in braces are ignored, so this is a certain link both ways"
    );

    public static TopologyReading Read(Table table, LinkLayout layout, RadioModel? model)
    {
        SignalColumns? signals = layout switch
        {
            { Header: { } header } => model == RadioModel.Sinr
                ? SignalColumns.Find(header, $"{table.Path}:{header.Line}")
                : null,
            _ => layout.IsPlainGains ? new SignalColumns(Strength: 2, IsGain: true) : null,
        };
        var list = new LinkList(table.Path, layout, signals);
        list.RefuseUnknownHeader();
        int lastLineAbove = layout.Header?.Line ?? (layout.DeclaredNodes is null ? 0 : layout.Sample.Rows[0].Line);
        foreach (TableRow row in table.Rows(layout.Sample))
        {
            if (row.IsComment || row.Line <= lastLineAbove)
                list.Skip(row);
            else if (layout.Header?.Cells.SequenceEqual(row.Cells) != true)
                list.Add(row);
        }

        return list.Build();
    }

    /// <summary>Words above rows of numbers would otherwise become two sensors.</summary>
    private void RefuseUnknownHeader()
    {
        if (layout.Header is not null || layout.Sample.Rows is not [var first, _, ..] rows)
            return;
        bool startsWithWords = !first.Cells.Exists(TableNumbers.IsNumber) && !first.Cells[^1].EndsWith('%');
        if (_columns.Probability is { } column && first.Cells.Count > 1 && TableNumbers.IsMissing(first[column]))
        {
            startsWithWords =
                startsWithWords
                && first.Cells.Count == 2
                && !rows.Skip(1).Any(row => row.Cells.Intersect(first.Cells).Any());
        }

        if (
            startsWithWords
            && rows.Skip(1)
                .All(row =>
                    _columns.Probability is null ? row.Cells.TrueForAll(TableNumbers.IsNumber) : row.Cells.Count > 2
                )
        )
        {
            throw new InputException(
                Where(first),
                "this is not a link. If it is a header, name the columns sender, receiver and probability. "
                    + "If it is a title, start it with #."
            );
        }
    }

    private void Skip(TableRow row)
    {
        if (
            row.Cells.Count == _columns.Width
            && (
                (_columns.Probability is { } column && TableNumbers.Parse(row[column]) is >= 0 and <= 1)
                || (signalColumns is not null && TableNumbers.Parse(row[signalColumns.Strength]) < 0)
            )
        )
        {
            _skipped.Add(Where(row), $"{row[_columns.Sender]} to {row[_columns.Receiver]}");
        }
    }

    private void Add(TableRow row)
    {
        string where = Where(row);
        bool isPair = _columns == LinkColumns.Pairs && LinkLayout.IsPair(row);
        if (!isPair)
            CheckWidth(row);

        // A row that is left out still names its sensors, so that the first one stays the source.
        int from = Sensor(row[_columns.Sender], "sender", where);
        int to = Sensor(row[_columns.Receiver], "receiver", where);
        if (signalColumns is not null)
        {
            AddSignal(signalColumns, row, from, to);
            return;
        }

        if (isPair && row.Cells is [_, _, not "{}", ..])
            _withAttributes.Add(where, _graph.LinkName(from, to));
        if (_columns.Probability is { } column && TableNumbers.IsMissing(row[column]))
        {
            _withoutProbability.Add(where, _graph.LinkName(from, to));
            return;
        }

        double? probability = ReadProbability(row, where);
        bool isOneWay = ReadDirection(row, where) ?? probability is not null;
        bool isNew = _graph.AddLink(from, to, probability, bothWays: !isOneWay, where);

        // A further column, such as a time or a channel, can tell two measurements of one link apart.
        if (!isNew && probability is not null && _columns.Width == 3)
        {
            throw new InputException(
                where,
                $"the link from {InputException.Quote(row[_columns.Sender])} "
                    + $"to {InputException.Quote(row[_columns.Receiver])} is given twice."
            );
        }
    }

    private void AddSignal(SignalColumns columns, TableRow row, int from, int to)
    {
        string where = Where(row);
        bool bothWays = ReadDirection(row, where) == false;
        double? probability = null;
        if (_columns.Probability is { } column && !TableNumbers.IsMissing(row[column]))
            _graph.AddLink(from, to, probability = ReadProbability(row, where), bothWays, where);
        columns.ReadNoise(row, to, _numbers, _signals, where);
        if (from == to)
            return;
        if (columns.ReadGain(row, _numbers, _signals, where) is not { } gainDb)
        {
            if (probability != 0)
                _withoutSignal.Add(where, _graph.LinkName(from, to));
            return;
        }

        if (Math.Abs(gainDb - (_signals.GainOf(from, to) ?? gainDb)) > 1e-9)
            _repeatedSignal.Add(where, _graph.LinkName(from, to));
        _signals.AddGain(from, to, gainDb, where);
        if (bothWays)
            _signals.AddGain(to, from, gainDb, where);
    }

    private int Sensor(string cell, string end, string where) =>
        cell.Length > 0
            ? _graph.GetOrAddSensor(CsvText.Unescape(cell), where)
            : throw new InputException(where, $"the {end} is missing.");

    private void CheckWidth(TableRow row)
    {
        // Between spaces an empty cell leaves no trace, so a short row could be read in the wrong columns.
        int cells = row.Cells.Count;
        bool mayBeShort =
            layout.Sample.Separator != TableRowReader.Whitespace || _columns is { Width: 3, Probability: 2 };
        bool hasBothEnds = cells > Math.Max(_columns.Sender, _columns.Receiver);
        if (cells == _columns.Width || (cells < _columns.Width && hasBothEnds && mayBeShort))
            return;
        string others =
            _columns == LinkColumns.Pairs ? "sensor sensor" : $"sender receiver {signalColumns?.Noun ?? "probability"}";
        string expected = layout.Header is null
            ? $"the others are `{others}`. More columns need a header"
            : $"the header has {_columns.Width}";
        throw new InputException(
            Where(row),
            $"this row has {Wording.Counted(cells, "cell")} {layout.Sample.Description}, but {expected}."
        );
    }

    private double? ReadProbability(TableRow row, string where)
    {
        if (_columns.Probability is not { } column)
            return null;
        double value = _numbers.Read(row[column].TrimEnd('%'), _columns.Quality.Noun, row.Line);
        return _columns.Quality.ToProbability(value, row[column], "column", where);
    }

    /// <summary>Whether the row says that it is one-way. Null if it does not say.</summary>
    private bool? ReadDirection(TableRow row, string where)
    {
        if (_columns.Direction is not { } column || TableNumbers.IsMissing(row[column]))
            return null;
        return LinkColumns.IsOneWay(row[column])
            ?? throw new InputException(
                where,
                $"{InputException.Quote(row[column])} is no direction. "
                    + "Write directed or undirected, or true or false."
            );
    }

    private TopologyReading Build()
    {
        _numbers.CheckCommas();
        _graph.Warnings.AddRange([.. _withoutProbability.Warnings, .. _skipped.Warnings, .. _withAttributes.Warnings]);
        _graph.Warnings.AddRange([.. _withoutSignal.Warnings, .. _repeatedSignal.Warnings]);
        string[] unused =
        [
            .. Heading.Unused(layout.Header, column => _columns.Uses(column) || signalColumns?.Uses(column) == true),
        ];
        if (layout.Header is { } header && _columns.Probability is null && signalColumns is null && unused.Length > 0)
        {
            string ways = _columns.Direction is null ? " both ways" : "";
            _graph.Warnings.Add(
                $"{Where(header)}: no column is called probability, pdr, prr or packet_loss, "
                    + $"so each row is a certain link{ways}. Ignored: {NameList.Of(unused)}."
                    + (SignalColumns.IsNamedIn(header) ? " To use the signal strengths, set radio.model=sinr." : "")
            );
        }

        if (layout.DeclaredNodes - _graph.SensorCount is > 0 and var unnamed)
        {
            _graph.Warnings.Add(
                $"{Where(layout.Sample.Rows[0])}: {unnamed:N0} of the nodes counted here are in no link, "
                    + "and are left out."
            );
        }

        TopologyReading reading = _graph.Build(Describe());
        return (signalColumns is null ? reading : _signals.AddTo(reading)).Ignoring(unused);
    }

    private string Describe()
    {
        string content = _columns switch
        {
            _ when signalColumns is not null => $"`sender receiver {signalColumns.Noun}`",
            { Probability: not null } => $"`sender receiver {(_columns.Quality.IsLoss ? "loss" : "probability")}`",
            { Direction: not null } => "links",
            _ => "two-way links",
        };
        string top = layout switch
        {
            { Header: { } header } => $"with its header on line {header.Line}",
            { DeclaredNodes: not null } => "under a line of `nodes edges`",
            _ => "with no header",
        };
        return $"a list of {content} {layout.Sample.Description}, {top}"
            + (_columns.Quality.IsInPercent && signalColumns is null ? ", in percent" : "")
            + (_columns.Direction is { } column ? $", with directions from {layout.Header!.Value[column]}" : "");
    }

    private string Where(TableRow row) => $"{path}:{row.Line}";
}
