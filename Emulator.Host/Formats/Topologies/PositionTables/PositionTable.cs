using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;
using NetTopologySuite.IO;

namespace Emulator.Host.Formats.Topologies.PositionTables;

/// <summary>
/// Reads a table with a row for each sensor. Every row that is left out and every guess gets a warning.
/// </summary>
internal sealed class PositionTable
{
    private readonly string _path;
    private readonly TableSample _sample;
    private readonly TableRow? _header;
    private readonly PositionColumns _columns;
    private readonly TableNumbers _numbers;
    private readonly SensorList _sensors;
    private readonly List<int> _lineOfSensor = [];
    private readonly List<string> _warnings = [];
    private readonly RepeatedWarning _skipped = new(
        "this looks like a sensor, but it is a comment or above the header, and is left out"
    );

    private PositionTable(Table table)
    {
        _path = table.Path;
        _numbers = new TableNumbers(_path);
        if (PositionHeader.Find(table) is var (sample, header))
        {
            _sample = sample;
            _header = header;
            PositionColumns named = PositionHeader.Read(header, Where(header), _warnings);
            _columns = named with { Id = named.Id ?? FindIdColumn(table, header, named) };
        }
        else
        {
            _sample = table.BestSample(LooksLikeData);
            _columns = ColumnsWithoutHeader();
        }

        _sensors = new SensorList(_path)
        {
            Coordinates = _columns.AreDegrees ? CoordinateSystem.Degrees : CoordinateSystem.Unstated,
        };
    }

    /// <param name="table">The file.</param>
    /// <param name="isKnownToBePositions">
    /// Whether a header or <c>topology.format</c> says that it holds positions.
    /// </param>
    public static TopologyReading Read(Table table, bool isKnownToBePositions)
    {
        var reader = new PositionTable(table);
        foreach (TableRow row in table.Rows(reader._sample))
        {
            if (reader.IsData(row))
                reader.AddSensor(row);
            else if (LooksLikeData(row) && row.Cells.Count == reader._columns.Width)
                reader._skipped.Add(reader.Where(row), reader._columns.Id is { } id ? row[id] : null);
        }

        return reader.Build(isKnownToBePositions);
    }

    /// <summary>Whether a row is an optional id followed by numbers.</summary>
    private static bool LooksLikeData(TableRow row) =>
        row.Cells.Count >= 2 && row.Cells.Skip(row.Cells.Count == 2 ? 0 : 1).All(TableNumbers.IsNumber);

    /// <summary>A header may come again where two files were joined.</summary>
    private bool IsData(TableRow row) =>
        !row.IsComment
        && (_header is not { } header || (row.Line > header.Line && !row.Cells.SequenceEqual(header.Cells)));

    /// <summary>A column with a name like an id's is used only if it has a different value in every row.</summary>
    private int? FindIdColumn(Table table, TableRow header, PositionColumns columns)
    {
        foreach (int column in PositionHeader.PossibleIdColumns(header).Where(column => !columns.Uses(column)))
        {
            HashSet<string> seen = [""];
            if (table.Rows(_sample).Where(IsData).All(row => seen.Add(SensorIds.Normalize(row[column]))))
                return column;
        }

        return null;
    }

    private PositionColumns ColumnsWithoutHeader()
    {
        const string AddHeader = "Add a header that names x and y, or sender and receiver.";
        TableRow first = _sample.Rows[0];
        bool startsWithWords = first.Cells.Count < 2 || !first.Cells.Exists(TableNumbers.IsNumber);
        int rowsWithTwoNumbers = _sample.Rows.Count(row => row.Cells.Count(TableNumbers.IsNumber) >= 2);
        if (
            rowsWithTwoNumbers * 2 < _sample.Rows.Count
            && (startsWithWords || first.Cells[0] is [.., ':' or '='] || first[1] == "=")
        )
        {
            throw SupportedFormats.Refusal(_path, "this is in no format that wsnemu knows.");
        }

        if (startsWithWords)
        {
            string text = InputException.Quote(string.Join(_sample.Separator, first.Cells));
            throw SupportedFormats.Refusal(
                Where(first),
                $"{text} is neither a header with x and y, latitude and longitude, or sender and receiver, "
                    + "nor a row of `id x y`. If it is a title, start it with #."
            );
        }

        if (first.Cells.Count > 2 && !_sample.Rows.Exists(row => TableNumbers.IsNumber(row[1])))
        {
            throw SupportedFormats.Refusal(
                Where(first),
                $"the second column holds no numbers, so this is not `id x y`. {AddHeader}"
            );
        }

        return PositionColumns.ByCount(first.Cells.Count)
            ?? throw SupportedFormats.Refusal(
                Where(first),
                $"this row has {Wording.Counted(first.Cells.Count, "cell")}, and a table without a header has "
                    + $"`x y`, `id x y` or `id x y z`. {AddHeader}"
            );
    }

    private void AddSensor(TableRow row)
    {
        // Between spaces an empty cell leaves no trace, so a short row could be read in the wrong columns.
        string where = Where(row);
        if (
            row.Cells.Count > _columns.Width
            || (row.Cells.Count < _columns.Width && _sample.Separator == TableRowReader.Whitespace)
        )
        {
            throw new InputException(
                where,
                $"this row has {Wording.Counted(row.Cells.Count, "cell")} {_sample.Description}, "
                    + $"but the table has {_columns.Width} columns."
            );
        }

        var (x, y, z) = _columns.IsWkt ? ReadWkt(row) : ReadCoordinates(row);
        int sensor = _sensors.Add(ReadId(row), where);
        _lineOfSensor.Add(row.Line);
        _sensors.SetPosition(sensor, x, y, z ?? ReadOptional(row, _columns.Z, "z"), where);
        _sensors.SetEnergy(sensor, ReadOptional(row, _columns.Energy, "energy"), where);
        _sensors.SetRange(sensor, ReadOptional(row, _columns.Range, "range"), where);
    }

    private string ReadId(TableRow row)
    {
        if (_columns.Id is not { } column)
            return $"{_sensors.Count + 1}";
        string id = CsvText.Unescape(row[column]);
        if (_header is null && _columns.Width == 3 && TableNumbers.IsNumber(id) && id.AsSpan().ContainsAny('.', ','))
        {
            throw new InputException(
                Where(row),
                $"\"{id}\" could be an id or an x. Add a header: `id x y` or `x y z`."
            );
        }

        if (_sensors.IndexOf(id) is not { } earlier)
            return id;
        string cure = _header is null
            ? " Without a header the first column is the id, and a list of links needs --set topology.format=edges."
            : "";
        throw new InputException(
            Where(row),
            $"duplicate id {InputException.Quote(id)}, first used on line {_lineOfSensor[earlier]}.{cure}"
        );
    }

    private (double X, double Y, double? Z) ReadCoordinates(TableRow row) =>
        (
            _numbers.Read(row[_columns.X], _columns.AreDegrees ? "longitude" : "x", row.Line),
            _numbers.Read(row[_columns.Y], _columns.AreDegrees ? "latitude" : "y", row.Line),
            null
        );

    private (double X, double Y, double? Z) ReadWkt(TableRow row)
    {
        string text = row[_columns.X];
        try
        {
            // Other shapes are not parsed at all, because collections can nest without limit.
            bool isPoint =
                text.StartsWith("POINT", StringComparison.OrdinalIgnoreCase)
                || text.StartsWith("MULTIPOINT", StringComparison.OrdinalIgnoreCase);
            if (isPoint && new WKTReader().Read(text).Coordinates is [var point])
                return (point.X, point.Y, double.IsNaN(point.Z) ? null : point.Z);
        }
        catch (Exception exception) when (exception is ParseException or ArgumentException or FormatException)
        {
            // It is refused below, like any other cell that is not a point.
        }

        throw new InputException(
            Where(row),
            $"the position is {InputException.Quote(text)}, which is not one point such as `POINT (1 2)`."
        );
    }

    private double? ReadOptional(TableRow row, int? column, string name) =>
        column is { } cell && !TableNumbers.IsMissing(row[cell]) ? _numbers.Read(row[cell], name, row.Line) : null;

    private TopologyReading Build(bool isKnownToBePositions)
    {
        _numbers.CheckCommas();
        Deployment deployment = _sensors.ToDeployment(_warnings);
        Position[] positions = deployment.Positions!;
        if (
            !isKnownToBePositions
            && _columns.Id is null
            && positions.All(p => double.IsInteger(p.X) && double.IsInteger(p.Y))
        )
        {
            throw new InputException(
                _path,
                "two columns of whole numbers could be positions or links. "
                    + "Add a header, or --set topology.format=positions or =edges."
            );
        }

        string description =
            $"a table of `{_columns.Describe()}` {_sample.Description}, "
            + (_header is { } header ? $"with its header on line {header.Line}" : "with no header")
            + (_numbers.HasDecimalCommas ? ", with decimal commas" : "");
        var reading = new TopologyReading(deployment, description, [.. Warnings(positions), .. _warnings])
        {
            HasKnownUnits = _columns.AreDegrees,
        };
        return reading.Ignoring(Heading.Unused(_header, _columns.Uses));
    }

    private IEnumerable<string> Warnings(Position[] positions)
    {
        foreach (string warning in _skipped.Warnings)
            yield return warning;
        if (_header is { } header && _columns.Id is null && Heading.Unused(header, _columns.Uses).Any())
            yield return $"{Where(header)}: no column is called id, so the sensors are numbered from 1.";
        string lastId = _sensors.Id(_sensors.Count - 1);
        if (lastId.ToLowerInvariant() is "total" or "sum" or "mean" or "average")
        {
            yield return $"{_path}:{_lineOfSensor[^1]}: \"{lastId}\" is taken as a sensor. "
                + "If it sums up the others, remove the row.";
        }

        if (positions.Length > 1 && positions.All(position => position == positions[0]))
            yield return $"{_path}: every sensor is in the same place. Are the positions placeholders?";
    }

    private string Where(TableRow row) => $"{_path}:{row.Line}";
}
