using System.IO.Compression;
using System.Text.Json.Nodes;
using Emulator.Host.Files;
using Emulator.Host.Formats;
using Emulator.Host.Results;
using Emulator.Host.Sweeps;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Reports;

/// <summary>The report of a sweep, from its <c>sweep.json</c> and its charts.</summary>
internal static class SweepReport
{
    private static readonly string[] Required =
    [
        "name",
        "keys",
        "seeds",
        "runs",
        "cells",
        "headline",
        "labels",
        "summary",
        "paired",
        "figures",
        "problems",
        "warnings",
    ];

    public static void Write(string folder) => Write(folder, [""]);

    /// <summary>The studies in a folder of them, each as the path from there.</summary>
    public static string[] StudiesBelow(string folder) =>
        [
            .. Directory
                .GetDirectories(folder)
                .Where(path => File.Exists(Path.Combine(path, SweepFolder.ResultFile)))
                .Select(path => $"{Path.GetFileName(path)}/")
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>One page for all the studies at those paths.</summary>
    public static void Write(string folder, IEnumerable<string> paths)
    {
        JsonArray studies = [];
        JsonArray statistics = [];
        foreach (string path in paths)
        {
            string own = Path.Combine(folder, path);
            JsonObject sweep = ResultJson.Read(Path.Combine(own, SweepFolder.ResultFile), Required);
            sweep.Remove("execution");

            // Most of a large sweep, so they go zipped.
            statistics.Add(new JsonObject { ["summary"] = Take(sweep, "summary"), ["paired"] = Take(sweep, "paired") });
            studies.Add(
                new JsonObject
                {
                    ["folder"] = path,
                    ["images"] = Images(own, sweep),
                    ["sweep"] = sweep,
                }
            );
        }

        using var zipped = new MemoryStream();
        using (var zip = new GZipStream(zipped, CompressionLevel.Optimal))
            JsonText.Write(zip, statistics);
        ReportPage.Write(folder, "sweep", new JsonObject { ["studies"] = studies }, zipped.ToArray());
    }

    private static JsonNode? Take(JsonObject sweep, string field)
    {
        JsonNode? value = sweep[field];
        sweep.Remove(field);
        return value;
    }

    /// <summary>A report gets mailed, so a folder from elsewhere must not make it take in any other file.</summary>
    private static JsonArray Images(string folder, JsonObject sweep) =>
        [
            .. (sweep["figures"] as JsonArray ?? []).Select(figure =>
                (figure as JsonObject)?["file"]?.ToString() is { } file && file == $"figures/{Path.GetFileName(file)}"
                    ? JsonValue.Create(Convert.ToBase64String(InputFile.Read(Path.Combine(folder, file)).Bytes))
                    : throw new InputException(
                        Path.Combine(folder, SweepFolder.ResultFile),
                        "each of the figures must name a file in figures/."
                    )
            ),
        ];
}
