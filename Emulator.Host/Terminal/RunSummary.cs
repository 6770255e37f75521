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
    private const int FaultsShown = 10;

    public static void Print(RunResult result, LoadedScenario loaded, string folder)
    {
        var (nodes, links, _, unreachable, _) = result.Topology;
        Line(
            $"{result.Protocol} on "
                + $"{Counted(nodes, "sensor")}{(unreachable > 0 ? $" ({nodes - unreachable:N0} reachable)" : "")} "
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

    public static string AtRange(Network network) =>
        network.Deployment.MeasuredLinks is not null ? ""
        : network.Model.HasOwnRanges ? " at their own ranges"
        : $" at {SettingText.Of(network.Model.Range(0))} m";

    public static string Describe(Lifetime lifetime) =>
        (lifetime.FirstDeath is { } death ? $"first death after {Counted(death, "broadcast")}" : "no death")
        + (lifetime.Partition is { } partition ? $", partition after {partition:N0}" : ", no partition")
        + (
            lifetime.Partition > 0 && lifetime.Partition < (lifetime.FirstDeath ?? int.MaxValue)
                ? " (by relays that are alive but too weak to transmit)"
                : ""
        );

    private static string ClauseUnlessZero(decimal metric, string what) =>
        metric == 0 ? "" : $", {metric:#,0.######} {what}";

    private static IEnumerable<(string, string)> Rows(RunResult result, Scenario scenario, string folder)
    {
        decimal coverage = scenario.Traffic.Coverage;
        var (sent, complete, deliveryRatio, saved, latency) = result.Broadcasts;
        string reachable = result.Topology.Unreachable > 0 ? "reachable " : "";
        yield return (
            "Complete",
            $"{complete:N0} of {Counted(sent, "broadcast")} reached every {reachable}living sensor"
        );
        yield return (
            "Served",
            $"{result.Lifetime.Served:N0} reached "
                + $"{(coverage == 1 ? "all" : $"{SettingText.Of(coverage * 100)}%")} of the {reachable}initial "
                + "sensors"
        );
        yield return ("Lifetime", Describe(result.Lifetime));
        if (result.Backbone is { First.Count: > 0 } backbone)
        {
            yield return (
                "Backbone",
                $"{Counted(backbone.First.Count, "relay")} at first: {Abbreviate(backbone.First, 48)}"
            );
            if (backbone is { Elections: > 1, Builds: > 0 })
            {
                yield return (
                    "Builds",
                    $"{backbone.Builds:N0} used, of {backbone.MeanSize:N1} relays on average, "
                        + $"from {backbone.Elections:N0} elections"
                );
            }

            if (backbone.Repairs > 0)
                yield return ("Repairs", $"{backbone.Repairs:N0} local, each adding a relay or a repeat");
        }

        if (deliveryRatio is { } ratio)
        {
            // The ratio is rounded down, so that only complete delivery reads as 100%.
            yield return (
                "Delivery",
                $"{Math.Floor(ratio * 10_000) / 100:0.##}%{(latency is null ? "" : $" in {latency * 1000:0.###} ms on average")}"
                    + (saved is null ? "" : $", with {saved * 100:0.#}% of rebroadcasts saved")
            );
        }

        foreach (var (fault, time, missed, frames) in result.Recovery.Take(FaultsShown))
        {
            yield return (
                $"Fault {fault}",
                $"{Counted(missed, "broadcast")} missed, "
                    + $"{(time is null ? "no recovery seen" : $"whole after {time:0.###} s")}, "
                    + $"{Counted(frames, "control frame")}"
            );
        }

        var (data, control) = result.Frames;
        yield return (
            "Frames",
            $"{data.Sent:N0} data and {control.Sent:N0} control sent, {data.Heard + control.Heard:N0} copies heard"
                + ClauseUnlessZero(data.Lost + control.Lost, "lost")
                + ClauseUnlessZero(data.Collided + control.Collided, "collided")
                + ClauseUnlessZero(data.Dropped + control.Dropped, "frames dropped")
        );
        EnergyMetrics energy = result.Energy;
        yield return (
            "Energy",
            $"{energy.Spent:#,0.######} of {energy.Initial:#,0.######}{(scenario.Energy.IsInJoules ? " J" : "")} spent"
                + ClauseUnlessZero(energy.Control, "on control")
                + ClauseUnlessZero(energy.Idle, "idling")
                + ClauseUnlessZero(energy.Drained, "drained")
        );
        yield return (
            "Ended",
            $"{SettingText.Of(result.Ended)}, at {result.VirtualTimeS:#,0.######} s of virtual time"
        );
        Execution execution = result.Execution;
        yield return (
            "Took",
            $"{execution.SetupS + execution.RunS:N1} s on {Counted(execution.Threads, "thread")}"
                + (
                    execution.Recoveries switch
                    {
                        0 => "",
                        1 => ", with 1 recovery",
                        var count => $", with {count} recoveries",
                    }
                )
        );
        foreach (WorkerMetrics worker in execution.PerWorker)
        {
            yield return (
                "Worker",
                $"{worker.Address} held {Counted(worker.Sensors, "sensor")} and waited "
                    + $"{worker.WaitingShare * 100:0}% of its time"
            );
        }

        yield return ("Digest", result.Digest);
        yield return ("Results", folder);
        if (File.Exists(ReportPage.PathIn(folder)))
            yield return ("Report", ReportPage.PathIn(folder));
    }
}
