using System.Text.Json.Serialization;

namespace Emulator.Coordinator.Diagnosis;

/// <summary>Why one sensor got or missed one broadcast.</summary>
/// <param name="Sensor">The sensor asked about.</param>
/// <param name="Broadcast">The broadcast's number.</param>
/// <param name="Delivered">Whether it delivered it by the deadline.</param>
/// <param name="Cause">Null if it did.</param>
/// <param name="Sensors">Those concerned: a sender before its receiver, and an interferer last.</param>
/// <param name="TimeS">When it stopped, or was delivered.</param>
/// <param name="Fault">The position in the scenario of a fault that had a part in it, counted from 1.</param>
/// <param name="Chain">The way by which it came or would have come, which ends at the sensor.</param>
/// <param name="Lines">The same in sentences.</param>
internal sealed record Explanation(
    string Sensor,
    int Broadcast,
    bool Delivered,
    MissCause? Cause,
    IReadOnlyList<string> Sensors,
    decimal TimeS,
    int? Fault,
    IReadOnlyList<ChainLink> Chain,
    [property: JsonPropertyName("explanation")] IReadOnlyList<string> Lines
);

/// <summary>A sensor on a broadcast's way, and when it first had it and first sent it, if it did.</summary>
internal sealed record ChainLink(string Sensor, decimal? HadS, decimal? SentS);
