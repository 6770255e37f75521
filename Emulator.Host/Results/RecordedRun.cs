using System.Text.Json.Nodes;
using Emulator.Coordinator.Results;
using Emulator.Host.Formats;
using Emulator.Host.UserMessages;
using Emulator.Nodes.Api;

namespace Emulator.Host.Results;

/// <summary>What a replay or a report needs from a folder's <c>result.json</c>.</summary>
internal sealed record RecordedRun(string Digest, string ToolVersion, SimTime InterruptedAt, JsonObject Json)
{
    private const string AssemblyField = "protocol_assembly";

    public string? ProtocolAssembly => Json[AssemblyField]?.ToString();

    public int Broadcasts => (int)Math.Clamp(Number("broadcasts", "sent"), 0, int.MaxValue);

    /// <summary>Whether the run ended before its fault-free twin did, so that it has no extra costs.</summary>
    private bool IsTwinInterrupted =>
        Json["execution"] is JsonObject execution && execution.ContainsKey("twin_interrupted");

    /// <summary>
    /// Returns the first field in which a new result differs, or null. For another version or an interrupted run, only
    /// the digest is compared.
    /// </summary>
    public string? Difference(RunResult result)
    {
        if (result.Digest != Digest)
            return "digest";
        if (ToolVersion != result.ToolVersion || InterruptedAt != SimTime.Never || IsTwinInterrupted)
            return null;
        foreach (var (field, value) in JsonNode.Parse(JsonText.Of(result))!.AsObject())
        {
            if (field is "execution" or AssemblyField)
                continue;
            if (!Json.TryGetPropertyValue(field, out JsonNode? recorded) || !JsonNode.DeepEquals(recorded, value))
                return field;
        }

        return null;
    }

    /// <summary>The number at a path of fields, or 0 if there is none.</summary>
    public double Number(params string[] path) =>
        path.Aggregate((JsonNode?)Json, (node, field) => (node as JsonObject)?[field]) is JsonValue value
        && value.TryGetValue(out double number)
            ? number
            : 0;

    public static RecordedRun Read(string folder, string name = ResultsFolder.ResultFile)
    {
        if (!Directory.Exists(folder))
            throw new InputException(folder, "no such folder.");
        string path = Path.Combine(folder, name);
        if (!File.Exists(path))
        {
            throw new InputException(
                folder,
                $"there is no {name} here, so this is not the folder of a run that ended."
            );
        }

        JsonObject result = ResultJson.Read(path, "digest", "tool_version", "ended", "virtual_time_s");
        try
        {
            // Version 0.1.0 could stop up to a lookahead sooner after a protocol's exception.
            bool isOldFailure =
                Field<string>("tool_version") == "0.1.0"
                && result["violations"]?.AsArray().Any(each => (string?)each?["check"] == "protocol") == true;
            SimTime interruptedAt =
                Field<string>("ended") == "interrupted" || isOldFailure
                    ? new SimTime((long)(Field<decimal>("virtual_time_s") * 1_000_000))
                    : SimTime.Never;
            return new RecordedRun(Field<string>("digest"), Field<string>("tool_version"), interruptedAt, result);
        }
        catch (Exception exception)
            when (exception is InvalidOperationException or FormatException or OverflowException)
        {
            throw new InputException(path, "this is not a result that wsnemu wrote: a field has the wrong type.");
        }

        T Field<T>(string field) => (result[field] ?? throw new FormatException()).GetValue<T>();
    }
}
