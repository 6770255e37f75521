using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Host.Formats.Scenarios;
using Emulator.Host.Reports;
using static Emulator.Host.Terminal.Output;
using static Emulator.Host.UserMessages.Wording;

namespace Emulator.Host.Terminal;

/// <summary>Prints a run's result for a person to read.</summary>
internal static class RunSummary
{
    private const int ViolationsShown = 5;

    public static void Print(RunResult result, LoadedScenario loaded, string folder)
    {
        var (nodes, links, _, unreachable, _) = result.Topology;
        string reachable = unreachable > 0 ? $" ({nodes - unreachable:N0} reachable)" : "";
        Line(
            $"{result.Protocol} on {Counted(nodes, "sensor")}{reachable} "
                + $"and {Counted(links, "link")}{AtRange(loaded.Network)}, seed {result.Seed}"
        );
        if (loaded.Table is { } table)
            Line($"{Path.GetFileName(loaded.TopologyInput!.Path)} was read as {table.Description}");
        Line();
        Table(Rows(result, loaded.Scenario, folder));
        if (result.Warnings.Count + result.Violations.Count > 0)
            Line();
        foreach (string warning in result.Warnings)
            Line($"Warning: {warning}");
        foreach (string violation in Violations(result))
            Line(violation);
    }

    public static IEnumerable<string> Violations(RunResult result)
    {
        foreach (Violation violation in result.Violations.Take(ViolationsShown))
        {
            string sensors = violation.Sensors.Count == 0 ? "" : $" (sensors: {Abbreviate(violation.Sensors, 50)})";
            yield return $"Violation of {violation.Check} at {SettingText.Of(violation.TimeS)} s{sensors}: "
                + $"{violation.Message}";
        }

        if (result.Execution.ProtocolStack is { } stack)
            yield return stack;
        if (result.Violations.Count > ViolationsShown)
            yield return "There are more violations in events.jsonl.";
    }

    public static string AtRange(Network network)
    {
        if (network.Deployment.MeasuredLinks is not null)
            return "";
        return network.Model.HasOwnRanges ? " at their own ranges" : $" at {SettingText.Of(network.Model.Range(0))} m";
    }

    public static string Describe(Lifetime lifetime, string unit = "broadcast")
    {
        string death = lifetime.FirstDeath is { } first ? $"first death after {Counted(first, unit)}" : "no death";
        if (lifetime.Partition is not { } partition)
            return $"{death}, no partition";
        bool isBeforeAnyDeath = partition > 0 && partition < (lifetime.FirstDeath ?? int.MaxValue);
        string cause = isBeforeAnyDeath ? " (by relays that are alive but too weak to transmit)" : "";
        return $"{death}, partition after {partition:N0}{cause}";
    }

    private static IEnumerable<(string, string)> Rows(RunResult result, Scenario scenario, string folder) =>
        [
            .. RecoverySummary.Rows(result, scenario),
            .. LifetimeRows(result, scenario),
            .. BackboneRows(result),
            .. DeliveryRows(result),
            .. ReadingRows(result.Readings),
            .. CostRows(result, scenario),
            .. ExecutionRows(result, folder),
        ];

    private static IEnumerable<(string, string)> LifetimeRows(RunResult result, Scenario scenario)
    {
        string reachable = result.Topology.Unreachable > 0 ? "reachable " : "";
        string sent = Counted(result.Broadcasts.Sent, scenario.Traffic.Unit);
        decimal coverage = scenario.Traffic.Coverage;
        string share = coverage == 1 ? "all" : $"{SettingText.Of(coverage * 100)}%";
        var (complete, served) = scenario.Traffic.Collects
            ? ("lost no reading", $"brought in the readings of {share} of the initial origins")
            : ($"reached every {reachable}living sensor", $"reached {share} of the {reachable}initial sensors");
        yield return ("Complete", $"{result.Broadcasts.Complete:N0} of {sent} {complete}");
        yield return ("Served", $"{result.Lifetime.Served:N0} {served}");
        yield return ("Lifetime", Describe(result.Lifetime, scenario.Traffic.Unit));
    }

    private static IEnumerable<(string, string)> BackboneRows(RunResult result)
    {
        if (result.Backbone is not { First.Count: > 0 } backbone)
            yield break;
        string relays = Counted(backbone.First.Count, "relay");
        yield return ("Backbone", $"{relays} at first: {Abbreviate(backbone.First, 48)}");
        if (backbone is { Elections: > 1, Builds: > 0 })
        {
            string size = $"{backbone.MeanSize:N1} relays on average";
            yield return ("Builds", $"{backbone.Builds:N0} used, of {size}, from {backbone.Elections:N0} elections");
        }

        if (backbone.Repairs > 0)
            yield return ("Repairs", $"{backbone.Repairs:N0} local, each adding a relay or a repeat");
    }

    private static IEnumerable<(string, string)> DeliveryRows(RunResult result)
    {
        var (_, _, deliveryRatio, saved, latency, _, _) = result.Broadcasts;
        if (deliveryRatio is not { } ratio)
            yield break;

        string text = Percent(ratio);
        if (latency is not null)
            text += $" in {latency * 1000:#,0.###} ms on average";
        if (saved is not null)
            text += $", with {saved * 100:0.#}% of rebroadcasts saved";
        yield return ("Delivery", text);
    }

    private static IEnumerable<(string, string)> ReadingRows(ReadingMetrics? readings)
    {
        if (readings is not { DeliveryRatio: { } ratio })
            yield break;
        string text = $"{Percent(ratio)}: {readings.Delivered:N0} of {Counted(readings.Sent, "reading")}";
        if (readings.Delivered > 0)
            text += $", in {readings.LatencyS.Mean * 1000:#,0.###} ms and {readings.Hops.Mean:0.#} hops on average";
        yield return ("Delivery", text + ClauseUnlessZero(readings.Duplicates, "duplicates"));
    }

    /// <summary>The ratio is rounded down, so that only complete delivery reads as 100%.</summary>
    private static string Percent(double ratio) => $"{Math.Floor(ratio * 10_000) / 100:0.##}%";

    private static IEnumerable<(string, string)> CostRows(RunResult result, Scenario scenario)
    {
        var (data, control) = result.Frames;
        string frames =
            $"{data.Sent:N0} data and {control.Sent:N0} control sent, {data.Heard + control.Heard:N0} copies heard"
            + ClauseUnlessZero(data.Lost + control.Lost, "lost")
            + ClauseUnlessZero(data.Collided + control.Collided, "collided")
            + ClauseUnlessZero(data.Dropped + control.Dropped, "dropped");
        yield return ("Frames", frames);

        EnergyMetrics energy = result.Energy;
        string unit = scenario.Energy.IsInJoules ? " J" : "";
        string spent =
            $"{energy.Spent:#,0.######} of {energy.Initial:#,0.######}{unit} spent"
            + ClauseUnlessZero(energy.Control, "on control")
            + ClauseUnlessZero(energy.Idle, "idling")
            + ClauseUnlessZero(energy.Drained, "drained");
        yield return ("Energy", spent);
    }

    private static IEnumerable<(string, string)> ExecutionRows(RunResult result, string folder)
    {
        var execution = result.Execution;
        string took = $"{execution.SetupS + execution.RunS:N1} s on {Counted(execution.Threads, "thread")}";
        if (execution.Recoveries > 0)
            took += execution.Recoveries == 1 ? ", with 1 recovery" : $", with {execution.Recoveries} recoveries";
        yield return (
            "Ended",
            $"{SettingText.Of(result.Ended)}, at {result.VirtualTimeS:#,0.######} s of virtual time"
        );
        if (execution.TwinS is { } twin)
        {
            string run = execution.TwinInterrupted ? "an unfinished run" : "a run";
            took += $", and {twin:N1} s for {run} without faults";
        }

        yield return ("Took", took);
        foreach (WorkerMetrics worker in execution.PerWorker)
        {
            string waited = $"waited {worker.WaitingShare * 100:0}% of its time";
            yield return ("Worker", $"{worker.Address} held {Counted(worker.Sensors, "sensor")} and {waited}");
        }

        yield return ("Digest", result.Digest);
        yield return ("Results", folder);
        if (File.Exists(ReportPage.PathIn(folder)))
            yield return ("Report", ReportPage.PathIn(folder));
    }

    private static string ClauseUnlessZero(decimal metric, string what) =>
        metric == 0 ? "" : $", {metric:#,0.######} {what}";
}
