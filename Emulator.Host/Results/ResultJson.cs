using System.Text.Json;
using System.Text.Json.Nodes;
using Emulator.Host.Files;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Results;

/// <summary>Reads back a JSON file that wsnemu wrote, and that a person may have edited since.</summary>
internal static class ResultJson
{
    private const int NewestVersion = 1;

    public static JsonObject Read(string path, params string[] required)
    {
        try
        {
            var options = new JsonDocumentOptions { AllowDuplicateProperties = false };
            if (JsonNode.Parse(InputFile.Read(path).Text(), documentOptions: options) is not JsonObject json)
                throw new InputException(path, "this is not a result that wsnemu wrote.");
            if (json["version"] is JsonValue given && given.TryGetValue(out int version) && version > NewestVersion)
                throw new InputException(path, $"this result has version {version}, which needs a newer wsnemu.");
            return required.Prepend("version").FirstOrDefault(field => !json.ContainsKey(field)) is { } missing
                ? throw new InputException(path, $"the field \"{missing}\" is missing.")
                : json;
        }
        catch (JsonException exception)
        {
            throw new InputException(
                exception.LineNumber is { } line ? $"{path}:{line + 1}" : path,
                "this is not valid JSON."
            );
        }
    }
}
