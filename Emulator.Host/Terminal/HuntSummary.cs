using Emulator.Coordinator.Results;
using Emulator.Coordinator.Settings;
using Emulator.Host.Reports;
using Emulator.Host.Results;
using static Emulator.Host.UserMessages.Wording;

namespace Emulator.Host.Terminal;

/// <summary>Prints a hunt's result for a person to read.</summary>
internal static class HuntSummary
{
    public static void Print(HuntResult result, ResultsFolder folder)
    {
        string when = result.Interrupted ? " before the interruption" : "";
        Output.Line(
            result.Failure is null
                ? $"No check failed in {Counted(result.Runs, "run")}{when}.\n"
                : $"Run {result.Runs:N0} broke a check.\n"
        );
        Output.Table(Rows(result, folder));
    }

    private static IEnumerable<(string, string)> Rows(HuntResult result, ResultsFolder folder)
    {
        yield return ("Judged", DescribeJudged(result));
        if (result is { Failure: { } failure, Minimal: { } minimal })
        {
            Violation violation = minimal.Violation;
            yield return ("Found", $"{DescribeSize(failure, result)}, seed {failure.Seed}");
            yield return ("Shrunk to", DescribeSize(minimal, result));
            yield return ("Check", $"{violation.Check} at {SettingText.Of(violation.TimeS)} s: {violation.Message}");
            yield return ("Sensors", Output.Abbreviate(violation.Sensors, 60));
            yield return ("Repeat", $"wsnemu run {folder[HuntFiles.Minimal]} --trace");
        }

        yield return ("Results", folder.Path);
        yield return ("Report", ReportPage.PathIn(folder.Path));
    }

    private static string DescribeJudged(HuntResult result)
    {
        string total =
            $"{Counted(result.Judged.Backbones, "backbone")} and {Counted(result.Judged.Broadcasts, UnitOf(result))}";
        return result.MinBroadcastsJudged is > 0 and var min
            ? $"{total}, at least {min:N0} in each run that passed"
            : total;
    }

    private static string UnitOf(HuntResult hunt) => hunt.Collects ? "interval" : "broadcast";

    private static string DescribeSize(HuntCase run, HuntResult hunt) =>
        $"{Counted(run.Sensors, "sensor")}, {Counted(run.Faults, "fault")} "
        + $"and {Counted(run.Broadcasts, UnitOf(hunt))}";
}
