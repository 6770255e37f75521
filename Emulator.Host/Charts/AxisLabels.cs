using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Formats.Studies;

namespace Emulator.Host.Charts;

/// <summary>Reads a varied key as a quantity with a unit, where it is one.</summary>
internal static class AxisLabels
{
    /// <summary>Each choice as a number, durations in seconds, or null if they are not all different numbers.</summary>
    public static double[]? Numbers(Axis axis)
    {
        double[] numbers =
        [
            .. axis
                .Choices.Select(choice =>
                    SettingValues.Parse(typeof(double), choice.Label)
                    ?? (double?)SettingValues.ParseDuration(choice.Label)?.Seconds
                )
                .OfType<double>(),
        ];
        return numbers.Distinct().Count() == axis.Choices.Count && axis.Key != "topology.source" ? numbers : null;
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
            _ when Numbers(axis) is not null
                    && axis.Choices.Any(choice => SettingValues.Parse(typeof(double), choice.Label) is null) =>
                $"{axis.Key} (s)",
            _ => axis.Key,
        };
}
