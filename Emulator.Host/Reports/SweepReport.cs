using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Emulator.Coordinator.Results;
using Emulator.Host.Files;
using Emulator.Host.Formats;
using Emulator.Host.Results;
using Emulator.Host.Sweeps;
using Emulator.Host.UserMessages;

namespace Emulator.Host.Reports;

/// <summary>The report of a sweep, from its <c>sweep.json</c> and its charts.</summary>
internal static class SweepReport
{
    private static readonly string[] RequiredFields =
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

    /// <summary>Returns the relative paths of the studies that are directly below a folder.</summary>
    public static string[] StudiesBelow(string folder) =>
        [
            .. Directory
                .GetDirectories(folder)
                .Where(path => File.Exists(Path.Combine(path, SweepFolder.ResultFile)))
                .Select(path => $"{Path.GetFileName(path)}/")
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Returns the paths of the SVG files of the study in a folder.</summary>
    public static IEnumerable<string> ChartPaths(string folder) => ChartPaths(folder, ReadResult(folder));

    /// <summary>Writes one page for all the studies at the given relative paths.</summary>
    public static void Write(string folder, IEnumerable<string> paths)
    {
        JsonArray studies = [];
        JsonArray statistics = [];
        foreach (string path in paths)
        {
            string studyFolder = Path.Combine(folder, path);
            JsonObject sweep = ReadResult(studyFolder);
            sweep.Remove("execution");

            // The statistics are most of a large sweep, so they are compressed.
            statistics.Add(
                new JsonObject
                {
                    ["summary"] = Take(sweep, "summary"),
                    ["paired"] = Take(sweep, "paired"),
                    ["runs"] = JsonSerializer.SerializeToNode(RunValues.Read(studyFolder, sweep), JsonStyle.Options),
                }
            );
            studies.Add(
                new JsonObject
                {
                    ["folder"] = path,
                    ["images"] = new JsonArray([.. ChartPaths(studyFolder, sweep).Select(Base64Of)]),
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

    private static JsonObject ReadResult(string folder) =>
        ResultJson.Read(Path.Combine(folder, SweepFolder.ResultFile), RequiredFields);

    private static JsonNode Base64Of(string path) => Convert.ToBase64String(InputFile.Read(path).Bytes);

    /// <summary>
    /// A report gets mailed, so a <c>sweep.json</c> from elsewhere must not pull other files into it.
    /// </summary>
    private static IEnumerable<string> ChartPaths(string folder, JsonObject sweep)
    {
        foreach (JsonNode? figure in sweep["figures"] as JsonArray ?? [])
        {
            string? file = (figure as JsonObject)?["file"]?.ToString();
            if (file is null || file != $"figures/{Path.GetFileName(file)}")
            {
                string resultPath = Path.Combine(folder, SweepFolder.ResultFile);
                throw new InputException(resultPath, "each of the figures must name a file in figures/.");
            }

            yield return Path.Combine(folder, file);
        }
    }
}
