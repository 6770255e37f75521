using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Studies;

namespace Emulator.Host.Reports.Charts;

/// <summary>Gives the label, the unit and the numeric values of a key that a study varies.</summary>
internal static class KeyLabels
{
    /// <summary>Returns each choice as a number, or null if the choices are not all different numbers.</summary>
    public static double[]? Numbers(Axis axis)
    {
        // The id of a sensor is a name, even if it looks like a number.
        if (axis.Key == "topology.source")
            return null;
        double[] numbers = [.. axis.Choices.Select(choice => Number(choice) ?? Seconds(choice)).OfType<double>()];
        return numbers.Distinct().Count() == axis.Choices.Count ? numbers : null;
    }

    public static string Of(Axis axis, string energyUnit) =>
        axis.Key switch
        {
            "topology.nodes" => "Sensors",
            "topology.range" => "Range (m)",
            "topology.degree" => "Mean degree (neighbours)",
            "topology.width" or "topology.height" or "topology.spread" or "topology.range_sd" => $"{axis.Key} (m)",
            "radio.loss" => "Loss (share of frames)",
            "radio.shadowing_db" => "Shadowing (dB)",
            "mobility.speed" => "Speed (m/s)",
            "traffic.payload_bytes" => "Payload (bytes)",
            "energy.initial" or "energy.transmit" or "energy.receive" => $"{axis.Key} ({energyUnit})",
            "protocol.name" => "protocol",
            "planner.name" => "planner",
            _ when Numbers(axis) is not null && axis.Choices.Any(choice => Number(choice) is null) => $"{axis.Key} (s)",
            _ => axis.Key,
        };

    private static double? Number(Choice choice) => (double?)SettingValues.Parse(typeof(double), choice.Label);

    private static double? Seconds(Choice choice) => (double?)SettingValues.ParseDuration(choice.Label)?.Seconds;
}
