using System.Text.Json.Serialization;
using Emulator.Coordinator.Results;

namespace Emulator.Coordinator.Planners.Common;

/// <summary>The result of a planner. Its properties are the fields of <c>plan --json</c>.</summary>
[JsonDerivedType(typeof(Plan))]
[JsonDerivedType(typeof(BoundResult))]
internal abstract record PlannerResult
{
    /// <summary>What a reader must know before trusting the result.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>A set of relays.</summary>
/// <param name="Algorithm">The planner's name.</param>
/// <param name="Relays">
/// The backbone's sensor ids, in order of index. For a schedule, this is the first backbone.
/// </param>
/// <param name="Size">The number of relays.</param>
/// <param name="Cost">The energy that the relays spend on transmitting one broadcast.</param>
internal sealed record Plan(string Algorithm, IReadOnlyList<string> Relays, int Size, decimal Cost) : PlannerResult
{
    /// <summary>
    /// The number of sensors that the source can reach only over links or through relays that this planner may not use.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Uncovered { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Lifetime? Lifetime { get; init; }

    /// <summary>Each backbone of a schedule that carried a broadcast.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<BackboneRow>? Backbones { get; init; }
}

/// <summary>An upper bound on the lifetime of every protocol.</summary>
/// <param name="FirstDeathBound">No protocol delivers more broadcasts than this to every sensor.</param>
/// <param name="Bottleneck">The sensors whose batteries set it.</param>
internal sealed record BoundResult(double FirstDeathBound, [property: JsonIgnore] IReadOnlyList<string> Bottleneck)
    : PlannerResult;
