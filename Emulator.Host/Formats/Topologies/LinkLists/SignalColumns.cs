using Emulator.Coordinator.Settings;
using Emulator.Host.Formats.Deployments;
using Emulator.Host.Formats.Tables;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Formats.Topologies.LinkLists;

/// <summary>The columns of a list of links or a k7 trace that describe signals.</summary>
/// <param name="Strength">The received power in dBm, or the gain in dB.</param>
/// <param name="IsGain">Whether it is the gain, which does not depend on the transmit power.</param>
/// <param name="TxPower">The power in dBm at which the row was measured.</param>
/// <param name="Noise">The receiver's noise floor in dBm.</param>
internal sealed record SignalColumns(int Strength, bool IsGain, int? TxPower = null, int? Noise = null)
{
    private static readonly string[] RssiNames = ["rssi", "rss", "signalstrength", "rxpower", "receivedpower"];
    private static readonly string[] NeutralWords = ["link", "mean", "avg", "average", "measured"];

    public string Noun => IsGain ? "gain" : "rssi";

    /// <summary>Finds the columns, or returns null if none gives a signal's strength.</summary>
    public static SignalColumns? Find(TableRow header, string where)
    {
        Heading[] headings = [.. header.Cells.Select(Parse)];
        int? rssi = Heading.Find(headings, where, RssiNames);
        return (rssi ?? Heading.Find(headings, where, "gain")) is { } strength
            ? new SignalColumns(
                strength,
                IsGain: rssi is null,
                Heading.Find(headings, where, "txpower", "transmitpower", "txpwr"),
                Heading.Find(headings, where, "noise", "noisefloor")
            )
            : null;
    }

    public static bool IsNamedIn(TableRow header) =>
        header.Cells.Select(Parse).Any(heading => heading.Name == "gain" || RssiNames.Contains(heading.Name));

    public bool Uses(int column) => column == Strength || column == TxPower || column == Noise;

    /// <summary>Gives a row's noise floor to its receiver.</summary>
    public void ReadNoise(TableRow row, int receiver, TableNumbers numbers, MeasuredSignals signals, string where)
    {
        if (Noise is { } column && !TableNumbers.IsMissing(row[column]))
            signals.AddNoise(receiver, numbers.Read(row[column], "the noise floor", row.Line), where);
    }

    /// <summary>A row's gain, or null if it measured no signal. Loggers write an RSSI of 0 for that.</summary>
    /// <param name="row">The row.</param>
    /// <param name="numbers">The table's numbers.</param>
    /// <param name="signals">Takes the row's transmit power.</param>
    /// <param name="where">The file and line.</param>
    /// <param name="usualTxPowerDbm">The power that the file states for all its rows.</param>
    public double? ReadGain(
        TableRow row,
        TableNumbers numbers,
        MeasuredSignals signals,
        string where,
        double? usualTxPowerDbm = null
    )
    {
        if (TableNumbers.IsMissing(row[Strength]))
            return null;
        double value = numbers.Read(row[Strength], $"the {Noun}", row.Line);
        if (value < MeasuredSignals.MinDbm || (value == 0 && !IsGain))
            return null;
        double? stated =
            TxPower is { } column && (usualTxPowerDbm is null || !TableNumbers.IsMissing(row[column]))
                ? numbers.Read(row[column], "the transmit power", row.Line)
                : usualTxPowerDbm;
        double txPowerDbm = stated is null ? 0 : signals.AddTxPower(stated.Value, where);
        if (IsGain)
            return MeasuredSignals.Gain(value, where);
        return value <= txPowerDbm
            ? value - txPowerDbm
            : throw new InputException(
                where,
                $"the rssi is {row[Strength]}, which is more than the {SettingText.Of(txPowerDbm)} dBm that were sent. "
                    + "Give it in dBm, as in -80, or ignore it with --set radio.model=links."
            );
    }

    /// <summary><c>Mean RSSI (dBm)</c> is named rssi. A heading with another unit keeps that in its name.</summary>
    private static Heading Parse(string cell)
    {
        var heading = Heading.Parse(
            cell.Replace("dBm", " ", StringComparison.OrdinalIgnoreCase)
                .Replace("dB", " ", StringComparison.OrdinalIgnoreCase)
        );
        return new Heading(cell, string.Concat(heading.Words.Except(NeutralWords)), Unit: "");
    }
}
