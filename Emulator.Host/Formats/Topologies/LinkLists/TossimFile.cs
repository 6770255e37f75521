using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.LinkLists;

/// <summary>
/// Reads a TOSSIM topology: lines of <c>gain SENDER RECEIVER DB</c> and <c>noise SENSOR MEAN VARIANCE</c>. As in
/// TOSSIM, a later line replaces an earlier one for the same link or sensor.
/// </summary>
internal sealed class TossimFile(string path)
{
    private readonly GraphBuilder _graph = new(path);
    private readonly TableNumbers _numbers = new(path);
    private readonly OrderedDictionary<(int From, int To), double> _gains = [];
    private readonly Dictionary<int, double> _noise = [];
    private readonly RepeatedWarning _replaced = new("this line replaces an earlier one with another value");
    private readonly RepeatedWarning _other = new("this line begins with neither gain nor noise, and is left out");
    private readonly RepeatedWarning _varying = new(
        "the variance of the noise is ignored, so the noise floor stays at its mean"
    );

    public static bool Matches(Table table) =>
        table.BestSample(IsEntry).Rows is var rows && rows.Count(IsEntry) * 2 > rows.Count;

    /// <summary>A noise trace, such as meyer-heavy.txt, has one reading in dBm on each line.</summary>
    public static void RefuseNoiseTrace(Table table)
    {
        List<TableRow> rows = table.BestSample(IsReading).Rows;
        if (rows.Count(IsReading) * 2 > rows.Count)
        {
            throw new InputException(
                table.Path,
                "this looks like a TOSSIM noise trace, which holds no sensors. wsnemu does not replay noise. "
                    + "Give the file of `gain` lines as the topology, and a steady noise floor as radio.noise_dbm."
            );
        }

        static bool IsReading(TableRow row) => row.Cells is [var cell] && TableNumbers.Parse(cell) is > -150 and < -10;
    }

    public static TopologyReading Read(Table table)
    {
        // Files that were edited by hand mix tabs and spaces.
        TableSample sample = table.BestSample(IsEntry);
        if (sample.Separator == '\t')
            sample = sample with { Separator = TableRowReader.Whitespace };
        var file = new TossimFile(table.Path);
        foreach (TableRow row in table.Rows(sample).Where(row => !row.IsComment))
            file.Add(row with { Cells = [.. row.Cells.TakeWhile(cell => !TableRowReader.StartsComment(cell))] });
        return file.Build();
    }

    private static bool IsEntry(TableRow row) =>
        row[0].ToLowerInvariant() switch
        {
            "gain" => row.Cells.Count >= 4 && TableNumbers.IsNumber(row[3]),
            "noise" => TableNumbers.Parse(row[2]) < -10,
            _ => false,
        };

    private void Add(TableRow row)
    {
        string where = $"{path}:{row.Line}";
        switch (row[0].ToLowerInvariant())
        {
            case "gain" when row.Cells is [_, { Length: > 0 } sender, { Length: > 0 } receiver, var cell]:
                (int From, int To) pair = (
                    _graph.GetOrAddSensor(sender, where),
                    _graph.GetOrAddSensor(receiver, where)
                );
                double gainDb = MeasuredSignals.Gain(_numbers.Read(cell, "the gain", row.Line), where);
                if (_gains.GetValueOrDefault(pair, gainDb) != gainDb)
                    _replaced.Add(where, _graph.LinkName(pair.From, pair.To));
                _gains[pair] = gainDb;
                break;
            case "noise" when row.Cells is [_, { Length: > 0 } id, var cell, ..] and { Count: <= 4 }:
                int sensor = _graph.GetOrAddSensor(id, where);
                double noiseDbm = MeasuredSignals.Noise(_numbers.Read(cell, "the noise floor", row.Line), where);
                if (_noise.GetValueOrDefault(sensor, noiseDbm) != noiseDbm)
                    _replaced.Add(where, id);
                _noise[sensor] = noiseDbm;
                if (row.Cells.Count == 4 && _numbers.Read(row[3], "the variance", row.Line) != 0)
                    _varying.Add(where);
                break;
            case "gain":
                throw new InputException(where, "write this line as `gain SENDER RECEIVER DB`, as in gain 0 1 -72.5.");
            case "noise":
                throw new InputException(
                    where,
                    "write this line as `noise SENSOR MEAN VARIANCE`, as in noise 0 -105 4."
                );
            case var word when row.Cells.Count == 4 && row.Cells.Skip(1).All(TableNumbers.IsNumber):
                throw new InputException(
                    where,
                    $"this line begins with {InputException.Quote(word)}, not gain or noise."
                );
            default:
                _other.Add(where);
                break;
        }
    }

    private TopologyReading Build()
    {
        if (_gains.Count == 0)
        {
            throw new InputException(
                path,
                "this TOSSIM file has `noise` lines but no `gain` line, so it has no links."
            );
        }
        _numbers.CheckCommas();
        var signals = new MeasuredSignals(path);
        foreach (var ((from, to), gainDb) in _gains)
            signals.AddGain(from, to, gainDb, path);
        foreach (var (sensor, noiseDbm) in _noise)
            signals.AddNoise(sensor, noiseDbm, path);
        _graph.Warnings.AddRange([.. _other.Warnings, .. _replaced.Warnings, .. _varying.Warnings]);
        return signals.AddTo(_graph.Build(_noise.Count > 0 ? "TOSSIM gains and noise floors" : "TOSSIM gains"));
    }
}
