using System.Text.Json.Serialization;
using Emulator.Coordinator.Results;

namespace Emulator.Coordinator.Planners.Common;

/// <summary>What a planner gives: <c>plan --json</c>, field for field.</summary>
[JsonDerivedType(typeof(Plan))]
[JsonDerivedType(typeof(BoundResult))]
internal abstract record PlannerResult
{
    /// <summary>What a reader must know before trusting the figures.</summary>
    [JsonIgnore]
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>A set of relays.</summary>
/// <param name="Algorithm">The planner's name.</param>
/// <param name="Relays">The backbone, in order of index. For a schedule, the first.</param>
/// <param name="Size">How many relays that is.</param>
/// <param name="Cost">What their transmissions of one broadcast cost.</param>
internal sealed record Plan(string Algorithm, IReadOnlyList<string> Relays, int Size, decimal Cost) : PlannerResult
{
    /// <summary>
    /// Sensors that the source could reach, but only over links or through relays that this planner may not use.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Uncovered { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Lifetime? Lifetime { get; init; }

    /// <summary>Each backbone of a schedule that carried a broadcast.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<BackboneRow>? Backbones { get; init; }
}

/// <summary>A limit on every protocol's lifetime.</summary>
/// <param name="FirstDeathBound">No protocol delivers more broadcasts than this to every sensor.</param>
/// <param name="Bottleneck">The sensors whose batteries set it.</param>
internal sealed record BoundResult(double FirstDeathBound, [property: JsonIgnore] IReadOnlyList<string> Bottleneck)
    : PlannerResult;
