using System.Text.Json.Nodes;
using Emulator.Host.Files;
using Emulator.Host.Results;

namespace Emulator.Host.Reports;

/// <summary>The report of a hunt: what it checked, and the run of its minimal failure if it found one.</summary>
internal static class HuntReport
{
    public static void Write(string folder)
    {
        JsonObject hunt = ResultJson.Read(Path.Combine(folder, HuntFiles.Result), "runs", "judged");
        var data = new JsonObject { ["hunt"] = hunt };
        if (File.Exists(Path.Combine(folder, HuntFiles.MinimalResult)))
        {
            RunReport.Write(folder, HuntFiles.MinimalResult, HuntFiles.Minimal, data);
            return;
        }

        string scenarioFile = hunt["minimal"] is null ? ResultsFolder.ScenarioFile : HuntFiles.Minimal;
        data["scenario"] = InputFile.Read(Path.Combine(folder, scenarioFile)).Text();
        ReportPage.Write(folder, "hunt", data);
    }
}
