using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using static Emulator.Host.UserMessages.Wording;

namespace Emulator.Host.Terminal;

/// <summary>The rows of a run's summary that say what its faults cost.</summary>
internal static class RecoverySummary
{
    private const int FaultsShown = 10;

    public static IEnumerable<(string, string)> Rows(RunResult result, Scenario scenario)
    {
        foreach (RecoveryMetrics fault in result.Recovery.Take(FaultsShown))
        {
            yield return (
                fault.Occurrence is { } occurrence ? $"Fault {fault.Fault}.{occurrence}" : $"Fault {fault.Fault}",
                (fault.ExtraIsShared ? "a share of a joint cost: " : "")
                    + Costs(fault.DeliveriesMissed, fault.ExtraDeliveriesMissed, fault.ExtraControlFrames)
            );

            // For a fault that cost nothing, a time of recovery would only describe the protocol's own misses.
            if (fault is not { SensorsCutOff: 0, ExtraDeliveriesMissed: 0, ExtraControlFrames: 0 })
                yield return ("", Outage(fault, scenario));
        }

        if (result is { Recovery.Count: > 1, RecoveryTotal: { } total })
        {
            string costs = Costs(total.DeliveriesMissed, total.ExtraDeliveriesMissed, total.ExtraControlFrames);
            yield return (result.Recovery.Count == 2 ? "Both faults" : $"All {result.Recovery.Count:N0} faults", costs);
        }
    }

    private static string Costs(long missed, long? extraMissed, long? extraFrames)
    {
        if (extraMissed is not { } deliveries || extraFrames is not { } frames)
            return $"{Deliveries(missed)} missed before recovery, from any cause; extra cost not measured";
        return $"{MoreOrFewer(deliveries)} {(Math.Abs(deliveries) == 1 ? "delivery" : "deliveries")} missed and "
            + $"{MoreOrFewer(frames)} control frame{(Math.Abs(frames) == 1 ? "" : "s")} than without faults";
    }

    private static string Outage(RecoveryMetrics fault, Scenario scenario)
    {
        string broadcasts = Counted(fault.BroadcastsCutOff, scenario.Traffic.Unit);
        string cutOff =
            fault.SensorsCutOff == 0
                ? "no sensor cut off"
                : $"{Counted(fault.SensorsCutOff, "sensor")} cut off for {broadcasts}";
        if (scenario.Faults[fault.Fault - 1] is { Churn: not null, For: null })
            return $"{cutOff}; the churn went on to the end";
        return fault.RecoveredAtS is { } time
            ? $"{cutOff}; recovered at {time:#,0.######} s"
            : $"{cutOff}; no later broadcast reached every sensor";
    }

    private static string Deliveries(long count) => count == 1 ? "1 delivery" : $"{count:N0} deliveries";

    private static string MoreOrFewer(long difference) =>
        difference < 0 ? $"{-difference:N0} fewer" : $"{difference:N0} more";
}
