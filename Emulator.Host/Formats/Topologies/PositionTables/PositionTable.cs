using System.Globalization;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.PositionTables;

/// <summary>
/// Reads a table with a row for each sensor. No row is dropped and nothing is guessed without a word.
/// </summary>
internal sealed class PositionTable
{
    private readonly string _path;
    private readonly TableSample _split;
    private readonly TableRow? _header;
    private readonly PositionColumns _columns;
    private readonly TableNumbers _numbers;
    private readonly OrderedDictionary<string, int> _lineOfId = new(StringComparer.Ordinal);
    private readonly List<Position> _positions = [];
    private readonly List<decimal> _batteries = [];
    private readonly List<double> _ranges = [];
    private readonly RepeatedWarning _passedOver = new(
        "this looks like a sensor, but it is a comment or above the header, and is left out"
    );

    private PositionTable(Table table)
    {
        _path = table.Path;
        _numbers = new TableNumbers(table.Path);
        if (FindHeader(table) is var (split, header))
        {
            _split = split;
            _header = header;
            _columns = PositionColumns.ByName(header, $"{_path}:{header.Line}");
            return;
        }

        _split = table.BestSplit(LooksLikeData);
        TableRow first = _split.Rows[0];
        if (!first.Cells.Exists(TableNumbers.IsNumber) || first.Cells.Count < 2)
        {
            throw Error(
                first,
                $"{InputException.Quote(string.Join(_split.Separator, first.Cells))} is neither a header with "
                    + "x and y, latitude and longitude, or sender and receiver, "
                    + "nor a row of `id x y`. If it is a title, start it with #."
            );
        }

        if (first.Cells.Count > 2 && !_split.Rows.Exists(row => TableNumbers.IsNumber(row[1])))
        {
            throw Error(
                first,
                "the second column holds no numbers, so this is not `id x y`. "
                    + "Add a header that names x and y, or sender and receiver."
            );
        }

        _columns = PositionColumns.ByCount(first.Cells.Count)
            ?? throw Error(
                first,
                $"this row has {first.Cells.Count} cells, and a table without a header has `x y`, "
                    + "`id x y` or `id x y z`. Add a header that names x and y, or sender and receiver."
            );
    }

    public static (TableSample Split, TableRow Row)? FindHeader(Table table) =>
        table.FindHeader(PositionColumns.IsHeader);

    /// <param name="table">The file.</param>
    /// <param name="isKnownToBePositions">Whether the user has said so with <c>topology.format</c>.</param>
    public static TopologyReading Read(Table table, bool isKnownToBePositions)
    {
        var positions = new PositionTable(table);
        foreach (TableRow row in table.Rows(positions._split))
            positions.Add(row);
        return positions.Finish(isKnownToBePositions);
    }

    /// <summary>Whether a row is an optional id followed by numbers.</summary>
    private static bool LooksLikeData(TableRow row) =>
        row.Cells.Count >= 2 && row.Cells.Skip(row.Cells.Count == 2 ? 0 : 1).All(TableNumbers.IsNumber);

    private void Add(TableRow row)
    {
        if (row.IsComment || row.Line <= _header?.Line)
        {
            if (LooksLikeData(row) && row.Cells.Count == _columns.Width)
                _passedOver.Add($"{_path}:{row.Line}");
            return;
        }

        // Between blanks an empty cell leaves no trace, so a short row could be read in the wrong columns.
        if (
            row.Cells.Count > _columns.Width
            || (row.Cells.Count < _columns.Width && _split.Separator == TableRowReader.Whitespace)
        )
        {
            throw Error(
                row,
                $"this row has {row.Cells.Count} cells between {_split.SeparatorName}, "
                    + $"but the table has {_columns.Width} columns."
            );
        }

        _positions.Add(
            new Position(
                Coordinate(row, _columns.X, _columns.AreDegrees ? "longitude" : "x"),
                Coordinate(row, _columns.Y, _columns.AreDegrees ? "latitude" : "y"),
                _columns.Z is { } z ? Coordinate(row, z, "z") : 0
            )
        );
        if (_columns.AreDegrees)
            Wgs84.Check(_positions[^1].Y, _positions[^1].X, $"{_path}:{row.Line}");
        AddId(
            row,
            _columns.Id is { } id ? CsvText.Unescape(row[id]) : _positions.Count.ToString(CultureInfo.InvariantCulture)
        );
        if (_columns.Energy is { } energy)
            _batteries.Add(Battery(row, energy));
        if (_columns.Range is { } range)
        {
            _ranges.Add(
                Coordinate(row, range, "range") is > 0 and var metres
                    ? metres
                    : throw Error(row, "range must be above 0.")
            );
        }
    }

    private void AddId(TableRow row, string id)
    {
        SensorIds.Validate(id, _positions.Count, $"{_path}:{row.Line}");
        if (_header is null && _columns.Width == 3 && TableNumbers.IsNumber(id) && id.AsSpan().ContainsAny('.', ','))
            throw Error(row, $"\"{id}\" could be an id or an x. Add a header: `id x y` or `x y z`.");
        if (!_lineOfId.TryAdd(id, row.Line))
        {
            throw Error(
                row,
                $"duplicate id {InputException.Quote(id)}, first used on line "
                    + $"{_lineOfId[id]}.{(_header is null ? " Without a header the first column is the id, and a list of links needs --set topology.format=edges." : "")}"
            );
        }
    }

    private double Coordinate(TableRow row, int cell, string name) =>
        _numbers.Read(row[cell], name, row.Line) is var value && Math.Abs(value) <= TopologySettings.MaxDistance
            ? value
            : throw Error(
                row,
                $"{name} is {row[cell]}, further than the {TopologySettings.MaxDistance:N0} m that wsnemu takes."
            );

    private decimal Battery(TableRow row, int cell) =>
        _numbers.Read(row[cell], "energy", row.Line) is >= 0 and <= EnergySettings.MaxQuanta and var value
            ? (decimal)value
            : throw Error(row, $"energy is {row[cell]}, which is below 0 or too large to count.");

    private TopologyReading Finish(bool isKnownToBePositions)
    {
        if (_positions.Count == 0)
            throw new InputException(_path, "the file holds no sensors.");
        _numbers.CheckCommas();
        if (
            !isKnownToBePositions
            && _header is null
            && _columns.Id is null
            && _positions.TrueForAll(p => double.IsInteger(p.X) && double.IsInteger(p.Y))
        )
        {
            throw new InputException(
                _path,
                "two columns of whole numbers could be positions or links. Add a header, "
                    + "or --set topology.format=positions or =edges."
            );
        }

        List<string> warnings = [.. Warnings()];
        Position[] positions = _columns.AreDegrees ? Wgs84.ToMetres(_positions, _path, warnings) : [.. _positions];
        var deployment = new Deployment(
            [.. _lineOfId.Keys],
            positions,
            _columns.Energy is null ? null : [.. _batteries]
        )
        {
            Ranges = _columns.Range is null ? null : [.. _ranges],
        };
        return new TopologyReading(deployment, Describe(), warnings);
    }

    private IEnumerable<string> Warnings()
    {
        foreach (string warning in _passedOver.Warnings)
            yield return warning;
        if (_header is { } header && _columns.Id is null && !_columns.Uses(0))
            yield return $"{_path}:{header.Line}: no column is called id, so the sensors are numbered from 1.";
        if (
            _lineOfId.GetAt(_lineOfId.Count - 1) is var (id, line)
            && id.ToLowerInvariant() is "total" or "sum" or "mean" or "average"
        )
        {
            yield return $"{_path}:{line}: \"{id}\" is taken as a sensor. If it sums up the others, remove the row.";
        }

        if (_positions.Count > 1 && _positions.TrueForAll(position => position == _positions[0]))
            yield return $"{_path}: every sensor is in the same place. Are the positions placeholders?";
    }

    private string Describe()
    {
        string used =
            $"{(_columns.Id is null ? "" : "id ")}{(_columns.AreDegrees ? "latitude longitude" : "x y")}{(_columns.Z is null ? "" : " z")}{(_columns.Energy is null ? "" : " energy")}{(_columns.Range is null ? "" : " range")}";
        return $"a table of `{used}` between {_split.SeparatorName}, "
            + (_header is { } header ? $"with its header on line {header.Line}" : "with no header")
            + (_numbers.HasDecimalCommas ? ", with decimal commas" : "")
            + Heading.Ignored(_header, _columns.Uses);
    }

    private InputException Error(TableRow row, string problem) => new($"{_path}:{row.Line}", problem);
}
