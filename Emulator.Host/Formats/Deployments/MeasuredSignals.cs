using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies.Deployments;
using Emulator.Coordinator.Topologies.Propagation;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Deployments;

/// <summary>
/// Collects a file's gains, noise floors and transmit powers, so that all such formats follow the same rules. A value
/// that is given more than once gets the mean in decibels.
/// </summary>
internal sealed class MeasuredSignals(string path)
{
    /// <summary>A signal under this is a placeholder for none, as -1000 is in the 6TiSCH simulator.</summary>
    public const double MinDbm = -200;

    private readonly OrderedDictionary<(int From, int To), Mean> _gains = [];
    private readonly Dictionary<int, Mean> _noise = [];
    private readonly SortedSet<double> _powers = [];

    /// <summary>Checks that a gain is not above 0, which would be a path loss or a raw register value.</summary>
    public static double Gain(double gainDb, string where) =>
        gainDb <= 0
            ? gainDb
            : throw new InputException(
                where,
                $"the gain is {SettingText.Of(gainDb)} dB, so the signal would grow on its way. "
                    + "A path loss of 80 dB is a gain of -80."
            );

    public static double Noise(double dbm, string where) => InRange(dbm, -150, -30, "the noise floor", where);

    /// <summary>The mean so far, or null if the pair has no gain.</summary>
    public double? GainOf(int from, int to) => _gains.TryGetValue((from, to), out Mean mean) ? mean.Value : null;

    public void AddGain(int from, int to, double gainDb, string where)
    {
        if (from == to || gainDb < MinDbm)
            return;
        _gains[(from, to)] = _gains.GetValueOrDefault((from, to)).With(gainDb);
        if (_gains.Count > UnitDisk.MaxLinks)
        {
            throw new InputException(
                where,
                $"the file has more than {UnitDisk.MaxLinks:N0} signals, the most that wsnemu takes."
            );
        }
    }

    public void AddNoise(int sensor, double dbm, string where) =>
        _noise[sensor] = _noise.GetValueOrDefault(sensor).With(Noise(dbm, where));

    /// <summary>Records a power at which a measurement was sent, and returns it.</summary>
    public double AddTxPower(double dbm, string where)
    {
        _powers.Add(InRange(dbm, -60, 40, "the transmit power", where));
        return dbm;
    }

    /// <summary>Adds the signals to a file's sensors. Any probabilities stay, to compare the model with.</summary>
    public TopologyReading AddTo(TopologyReading reading)
    {
        Deployment sensors = reading.Deployment;
        List<string> warnings = [.. reading.Warnings];
        if (_noise.Count > 0 && sensors.Ids.Length - _noise.Count is > 0 and int without)
        {
            warnings.Add(
                $"{path}: {without:N0} of the {sensors.Ids.Length:N0} sensors have no noise floor, "
                    + "and get radio.noise_dbm."
            );
        }

        string powers = _powers.Count switch
        {
            0 => "",
            1 => $", sent at {SettingText.Of(_powers.Min)} dBm",
            _ => $", sent at {SettingText.Of(_powers.Min)} to {SettingText.Of(_powers.Max)} dBm",
        };
        return reading with
        {
            Deployment = sensors with
            {
                Gains = [.. _gains.Select(pair => (pair.Key.From, pair.Key.To, pair.Value.Value))],
                NoiseDbm = _noise.Count == 0 ? null : [.. Enumerable.Range(0, sensors.Ids.Length).Select(NoiseOf)],
                TxPowerDbm = _powers.Count == 1 ? _powers.Min : null,
            },
            Description = reading.Description + powers,
            Warnings = warnings,
        };
    }

    private static double InRange(double dbm, double min, double max, string what, string where) =>
        dbm >= min && dbm <= max
            ? dbm
            : throw new InputException(where, $"{what} is {SettingText.Of(dbm)}, and must be from {min} to {max} dBm.");

    private double? NoiseOf(int sensor) => _noise.TryGetValue(sensor, out Mean mean) ? mean.Value : null;

    private readonly record struct Mean(double Sum, int Count)
    {
        public double Value => Sum / Count;

        public Mean With(double db) => new(Sum + db, Count + 1);
    }
}
