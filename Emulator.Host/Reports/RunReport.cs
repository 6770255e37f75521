using System.Text.Json.Nodes;
using Emulator.Host.Files;
using Emulator.Host.Results;

namespace Emulator.Host.Reports;

/// <summary>The report of a run, from the files in its folder.</summary>
internal static class RunReport
{
    public static void Write(string folder) => Write(folder, ResultsFolder.ResultFile, ResultsFolder.ScenarioFile, []);

    /// <param name="folder">The folder with the result file, the scenario file and the timeline.</param>
    /// <param name="resultFile">The name of the file with the run's metrics.</param>
    /// <param name="scenarioFile">The name of the file with the run's scenario.</param>
    /// <param name="data">Further data for the page, to which the run's is added.</param>
    public static void Write(string folder, string resultFile, string scenarioFile, JsonObject data)
    {
        var run = RecordedRun.Read(folder, resultFile);

        // Timings are left out, so that a scenario always gives the same report.
        run.Json.Remove("execution");
        data["result"] = run.Json;
        data["scenario"] = InputFile.Read(Path.Combine(folder, scenarioFile)).Text();
        ReportPage.Write(folder, "run", data, TimelineFile.Read(folder, run.Digest));
    }
}
