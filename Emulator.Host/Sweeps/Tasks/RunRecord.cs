using System.Text.Json;
using System.Text.Json.Serialization;
using Emulator.Coordinator.Planners.Common;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Topologies;
using Emulator.Host.Formats;
using Emulator.Host.Formats.Studies;

namespace Emulator.Host.Sweeps.Tasks;

internal enum RunStatus
{
    Ok,

    /// <summary>The run broke a check. Its metrics still count.</summary>
    Violated,

    /// <summary>
    /// The run has no metrics: the protocol threw or hung, the process died, or this seed gives no network.
    /// </summary>
    Crashed,
}

/// <summary>What a sweep keeps of one run.</summary>
internal sealed record RunRecord
{
    public required RunStatus Status { get; init; }

    public string? Digest { get; init; }

    public Ending? Ended { get; init; }

    /// <summary>Why it crashed, or its first violation.</summary>
    public string? Message { get; init; }

    /// <summary>
    /// Whether the runner process died. The machine may be at fault, as when memory runs out, so <c>--resume</c> tries
    /// again.
    /// </summary>
    public bool ProcessDied { get; init; }

    /// <summary>Every metric of the result, by dotted name.</summary>
    [JsonPropertyName("figures")]
    public OrderedDictionary<string, double?> Metrics { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether a check judged too little for a pass to mean much.</summary>
    public bool IsInconclusive { get; init; }

    public double RunS { get; init; }

    public double RunCpuS { get; init; }

    public static RunRecord Crash(string message) => new() { Status = RunStatus.Crashed, Message = message };

    public static RunRecord Of(RunResult result)
    {
        // The metrics of a run that broke off would be mistaken for a short lifetime.
        if (result.Execution is { IsStuck: true, TwinS: null } or { ProtocolStack: not null })
        {
            Violation? bug = result.Violations.LastOrDefault(violation => violation.Check == "protocol");
            return Crash(Describe(bug ?? result.Violations[^1]));
        }

        OrderedDictionary<string, double?> metrics = ExtractMetrics(JsonText.Of(result));
        if (result.Backbone is { } backbone)
            metrics[MetricNames.FirstSize] = backbone.First.Count > 0 ? backbone.First.Count : null;
        foreach (RecoveryMetrics recovery in result.Recovery)
        {
            string fault = recovery.Occurrence is { } occurrence
                ? $"{recovery.Fault}.{occurrence}"
                : $"{recovery.Fault}";
            foreach (var (name, value) in ExtractMetrics(JsonText.Of(recovery)))
            {
                if (name is not ("fault" or "occurrence"))
                    metrics[$"recovery.{fault}.{name}"] = value;
            }
        }

        metrics[MetricNames.Violations] = result.Violations.Count;
        return new RunRecord
        {
            Status = result.Violations.Count == 0 ? RunStatus.Ok : RunStatus.Violated,
            Digest = result.Digest,
            Ended = result.Ended,
            Message = result.Violations is [var first, ..] ? Describe(first) : null,
            Metrics = metrics,
            Warnings = result.Warnings,
            IsInconclusive = result.InconclusiveChecks.Count > 0,
        };
    }

    public static RunRecord Of(PlannerResult result, Network network)
    {
        var topology = TopologyMetrics.Of(network);
        string json = JsonText.Of(result);
        OrderedDictionary<string, double?> metrics = new([
            .. ExtractMetrics(JsonText.Of(new { Topology = topology })),
            .. ExtractMetrics(json),
        ]);
        if (result is Plan plan)
        {
            int covered = network.Reachable - plan.Uncovered;
            metrics["uncovered"] = plan.Uncovered;
            metrics[MetricNames.SavedByPlan] = (double)(covered - plan.Size) / covered;
            if (plan.Backbones is { } backbones)
                metrics[MetricNames.Builds] = backbones.Count;
        }

        return new RunRecord
        {
            Status = RunStatus.Ok,
            Digest = ScenarioBundle.Hash(json),
            Metrics = metrics,
            Warnings = [.. topology.Warnings(network), .. result.Warnings],
        };
    }

    private static string Describe(Violation violation)
    {
        string sensor = violation.Sensors is [var only] ? $", sensor {only}" : "";
        return $"{violation.Check} check at {violation.TimeS:0.######} s{sensor}: {violation.Message}";
    }

    /// <summary>Flattens the numbers in a JSON object into dotted names.</summary>
    private static OrderedDictionary<string, double?> ExtractMetrics(string json)
    {
        using var document = JsonDocument.Parse(json);
        var metrics = new OrderedDictionary<string, double?>();
        Add(document.RootElement, "");
        return metrics;

        void Add(JsonElement section, string prefix)
        {
            foreach (JsonProperty field in section.EnumerateObject())
            {
                string name = prefix + field.Name;
                if (MetricNames.IsMetadata(name))
                    continue;
                if (field.Value.ValueKind == JsonValueKind.Object)
                    Add(field.Value, name + ".");
                else if (field.Value.ValueKind == JsonValueKind.Number)
                    metrics[name] = field.Value.GetDouble();
                else if (field.Value.ValueKind == JsonValueKind.Null && name is not ("backbone" or "recovery_total"))
                    metrics[name] = null;
            }
        }
    }
}
