using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.LinkLists;

/// <summary>
/// Reads a list of links. With a probability each row is one direction: <c>sender receiver probability</c>. Without one
/// each row is a certain link both ways, and the first may be a count: <c>nodes edges</c>.
/// </summary>
internal sealed class LinkList
{
    private readonly string _path;
    private readonly LinkLayout _layout;
    private readonly LinkColumns _columns;
    private readonly GraphBuilder _graph;
    private readonly TableNumbers _numbers;
    private readonly RepeatedWarning _unfinished = new("this link has no probability, and is left out");
    private readonly RepeatedWarning _passedOver = new(
        "this looks like a link, but it is a comment or above the header, and is left out"
    );
    private readonly RepeatedWarning _attributes = new(
        "the attributes in braces are ignored, so this is a certain link both ways"
    );
    private readonly RepeatedWarning _lookalikes = new(
        "an id here differs from an earlier one only in case or a full stop, and is taken as another sensor"
    );
    private readonly HashSet<string> _spellings = new(StringComparer.OrdinalIgnoreCase);

    private LinkList(string path, LinkLayout layout)
    {
        _path = path;
        _layout = layout;
        _columns = layout.Columns;
        _graph = new(path);
        _numbers = new(path);
    }

    public static TopologyReading Read(Table table, LinkLayout layout)
    {
        var list = new LinkList(table.Path, layout);
        list.RefuseUnknownHeader();
        int lastAbove = layout.Header?.Line ?? (layout.DeclaredNodes is null ? 0 : layout.Sample.Rows[0].Line);
        foreach (TableRow row in table.Rows(layout.Sample))
        {
            if (row.IsComment || row.Line <= lastAbove)
                list.PassOver(row);
            else if (layout.Header?.Cells.SequenceEqual(row.Cells) != true)
                list.Add(row);
        }

        return list.Finish();
    }

    /// <summary>Words above rows of numbers would otherwise become two sensors.</summary>
    private void RefuseUnknownHeader()
    {
        List<TableRow> rows = _layout.Sample.Rows;
        if (
            _layout.Header is null
            && rows.Count > 1
            && !rows[0].Cells.Exists(TableNumbers.IsNumber)
            && !rows[0].Cells[^1].EndsWith('%')
            && rows.Skip(1)
                .All(row =>
                    _columns.Probability is null ? row.Cells.TrueForAll(TableNumbers.IsNumber) : row.Cells.Count > 2
                )
        )
        {
            throw Error(
                rows[0],
                "this is not a link. If it is a header, name the columns sender, receiver and probability. "
                    + "If it is a title, start it with #."
            );
        }
    }

    private void PassOver(TableRow row)
    {
        if (
            _columns.Probability is { } probability
            && row.Cells.Count == _columns.Width
            && TableNumbers.Parse(row.Cells[probability]) is >= 0 and <= 1
        )
        {
            _passedOver.Add($"{_path}:{row.Line}");
        }
    }

    private void Add(TableRow row)
    {
        string where = $"{_path}:{row.Line}";
        if (_columns == LinkColumns.Pairs && LinkLayout.IsPair(row))
        {
            if (row.Cells is [_, _, not "{}", ..])
                _attributes.Add(where);
        }
        else if (!Fits(row))
        {
            string columns = _layout.Header is null
                ? "the others are "
                    + $"`{(_columns.Probability is null ? "sensor sensor" : "sender receiver probability")}`. "
                    + "More columns need a header"
                : $"the header has {_columns.Width}";
            throw Error(
                row,
                $"this row has {row.Cells.Count} {(row.Cells.Count == 1 ? "cell" : "cells")} between "
                    + $"{_layout.Sample.SeparatorName}, but {columns}."
            );
        }

        string? probability = _columns.Probability is { } cell ? row[cell] : null;
        if (probability?.ToUpperInvariant() is "" or "NA" or "N/A" or "NAN")
        {
            _unfinished.Add(where);
            return;
        }

        int from = Sensor(row[_columns.Sender], "sender", where);
        int to = Sensor(row[_columns.Receiver], "receiver", where);
        bool isNew = _graph.AddLink(
            from,
            to,
            probability is null ? null : Probability(probability, row),
            bothWays: probability is null,
            where
        );

        // A further column, such as a time or a channel, can tell two measurements of one link apart.
        if (!isNew && probability is not null && _columns.Width == 3)
        {
            throw Error(
                row,
                $"the link from {InputException.Quote(row[_columns.Sender])} to "
                    + $"{InputException.Quote(row[_columns.Receiver])} is given twice."
            );
        }
    }

    /// <summary>Naming a sensor is all that makes one, so a slip of typing makes one too many.</summary>
    private int Sensor(string cell, string end, string where)
    {
        string id =
            cell.Length > 0 ? CsvText.Unescape(cell) : throw new InputException(where, $"the {end} is missing.");
        int known = _graph.SensorCount;
        int sensor = _graph.GetOrAddSensor(id, where);
        if (sensor == known && !_spellings.Add(id.TrimEnd('.')))
            _lookalikes.Add(where);
        return sensor;
    }

    /// <summary>
    /// Between blanks an empty cell leaves no trace, so a short row could be read in the wrong columns.
    /// </summary>
    private bool Fits(TableRow row) =>
        row.Cells.Count <= _columns.Width
        && row.Cells.Count > Math.Max(_columns.Sender, _columns.Receiver)
        && (
            row.Cells.Count == _columns.Width
            || _layout.Sample.Separator != TableRowReader.Whitespace
            || _columns is { Width: 3, Probability: 2 }
        );

    private double Probability(string cell, TableRow row)
    {
        double value = _numbers.Read(cell.TrimEnd('%'), "the probability", row.Line);
        if (!_columns.IsInPercent && !cell.EndsWith('%'))
        {
            return value is <= 1 or > 100
                ? value
                : throw Error(
                    row,
                    $"the probability is {cell}, and must be from 0 to 1. In a header, "
                        + "call the column `pdr (%)` if it is in percent, or `weight` to leave it out."
                );
        }

        // In decimal, so that 57.1% is the very number that 0.571 is.
        return value is >= 0 and <= 100
            ? (double)((decimal)value / 100)
            : throw Error(row, $"the probability is {cell}, and must be from 0 to 100%.");
    }

    private TopologyReading Finish()
    {
        _numbers.CheckCommas();
        _graph.Warnings.AddRange([
            .. _unfinished.Warnings,
            .. _passedOver.Warnings,
            .. _attributes.Warnings,
            .. _lookalikes.Warnings,
        ]);
        if (_layout.Header is { } header && _columns is { Probability: null, Width: > 2 })
        {
            _graph.Warnings.Add(
                $"{_path}:{header.Line}: no column is called probability, pdr or prr, "
                    + "so each row is a certain link both ways."
            );
        }

        if (_layout.DeclaredNodes - _graph.SensorCount is > 0 and var unnamed)
        {
            _graph.Warnings.Add(
                $"{_path}:{_layout.Sample.Rows[0].Line}: {unnamed:N0} of the nodes counted here are in no "
                    + "link, and are left out."
            );
        }

        return _graph.Build(
            $"a list of {(_columns.Probability is null ? "two-way links" : "`sender receiver probability`")} "
                + $"between {_layout.Sample.SeparatorName}"
                + (
                    _layout.Header is { Line: var line } ? $", with its header on line {line}"
                    : _layout.DeclaredNodes is null ? ", with no header"
                    : ", under a line of `nodes edges`"
                )
                + (_columns.IsInPercent ? ", in percent" : "")
                + Heading.Ignored(_layout.Header, _columns.Uses)
        );
    }

    private InputException Error(TableRow row, string problem) => new($"{_path}:{row.Line}", problem);
}
