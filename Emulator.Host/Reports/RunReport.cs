using System.Text.Json.Nodes;
using Emulator.Host.Files;
using Emulator.Host.Results;

namespace Emulator.Host.Reports;

/// <summary>The report of a run, from the files in its folder.</summary>
internal static class RunReport
{
    public static void Write(string folder) => Write(folder, ResultsFolder.ResultFile, ResultsFolder.ScenarioFile, []);

    /// <param name="folder">Holds the two files named, and the timeline.</param>
    /// <param name="resultFile">The run's figures.</param>
    /// <param name="scenarioFile">What was run.</param>
    /// <param name="data">What else the page shows.</param>
    public static void Write(string folder, string resultFile, string scenarioFile, JsonObject data)
    {
        var run = RecordedRun.Read(folder, resultFile);

        // Without it, a scenario always gives the same report.
        run.Json.Remove("execution");
        data["result"] = run.Json;
        data["scenario"] = InputFile.Read(Path.Combine(folder, scenarioFile)).Text();
        ReportPage.Write(folder, "run", data, TimelineFile.Read(folder, run.Digest));
    }
}
