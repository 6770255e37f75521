using System.Text.Json;
using System.Text.Json.Nodes;
using Emulator.Coordinator.Results;

namespace Emulator.Coordinator;

/// <summary>The result of an <see cref="Experiment"/>.</summary>
public sealed class Outcome
{
    private readonly RunResult _result;

    internal Outcome(RunResult result)
    {
        _result = result;
        Json = JsonSerializer.Serialize(result, JsonStyle.Options);
    }

    /// <summary>A hash of everything that every sensor heard, sent and spent.</summary>
    public string Digest => _result.Digest;

    /// <summary>One line for each failed check, and for a protocol that threw or got stuck.</summary>
    public IReadOnlyList<string> Violations =>
        [.. _result.Violations.Select(violation => $"{violation.Check}: {violation.Message}")];

    /// <summary>What a reader must know before quoting the metrics.</summary>
    public IReadOnlyList<string> Warnings => _result.Warnings;

    /// <summary>The whole result, as the text of <c>result.json</c>.</summary>
    public string Json { get; }

    /// <summary>
    /// A number of <c>result.json</c>, or null where the run has none, as for a lifetime whose end it did not see. A
    /// counter that was never raised is 0, and so is a kind of frame that was never sent.
    /// </summary>
    /// <param name="name">Its dotted name, such as <c>lifetime.partition</c>.</param>
    /// <exception cref="ArgumentException">No number has that name.</exception>
    public double? Figure(string name)
    {
        // A counter that was never raised is not in the result, and a counter's name may contain dots.
        const string Counters = "counters.";
        if (name.StartsWith(Counters, StringComparison.Ordinal))
            return _result.Counters.TryGetValue(name[Counters.Length..], out long count) ? count : 0;

        string[] parts = name.Split('.');
        bool isOfKind = parts is ["frames", "by_kind", _, "sent" or "bytes" or "heard" or "energy"];
        if (isOfKind && !_result.Frames.ByKind.ContainsKey(parts[2]))
            return 0;

        JsonNode? node = JsonNode.Parse(Json);
        foreach (string part in parts)
        {
            if (node is not JsonObject section || !section.TryGetPropertyValue(part, out JsonNode? inner))
                throw Unknown(node);
            if (inner is null)
                return null;
            node = inner;
        }

        return node!.GetValueKind() == JsonValueKind.Number ? (double)node : throw Unknown(node);

        ArgumentException Unknown(JsonNode? reached)
        {
            string message = $"No number is called \"{name}\".";
            if (reached is JsonObject fields)
                message += $" There are {string.Join(", ", fields.Select(field => field.Key))}.";
            return new ArgumentException(message, nameof(name));
        }
    }
}
