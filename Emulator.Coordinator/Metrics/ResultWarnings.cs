using Emulator.Coordinator.Results;
using Emulator.Coordinator.Topologies;

namespace Emulator.Coordinator.Metrics;

/// <summary>Warns where a run went in such a way that a correct metric could mislead.</summary>
internal static class ResultWarnings
{
    public static IEnumerable<string> Of(RunResult result, RunMetrics metrics) =>
        [
            .. metrics.ProtocolWarnings,
            .. metrics.Readings is { } readings
                ? OfReadings(result, readings)
                : OfDeliveries(result, metrics.Broadcasts),
            .. OfElections(result, metrics.Backbones),
            .. OfRoles(result, metrics.Backbones, metrics.Broadcasts.MaxSenders),
            .. metrics.Readings is null ? OfTransmissions(result, metrics.Broadcasts) : [],
        ];

    private static IEnumerable<string> OfReadings(RunResult result, ReadingTracker readings)
    {
        if (result.Readings is { DeliveryRatio: < 0.98 } metrics)
        {
            if (result.Lifetime.Partition is { } partition && result.Energy.Idle < result.Energy.Spent / 2)
                yield return $"The partition lifetime of {partition:N0} is inflated, because lost readings cost less.";
            yield return $"{metrics.Sent - metrics.Delivered:N0} of {metrics.Sent:N0} readings did not arrive in time. "
                + "Latency and hops count only those that did.";
            string[] drops =
            [
                .. from counter in result.Counters
                where counter.Key.StartsWith("dropped_", StringComparison.Ordinal)
                select $"{counter.Key} {counter.Value:N0}",
            ];
            if (drops.Length > 0)
                yield return $"The protocol counted these drops: {string.Join(", ", drops)}.";
        }

        if (readings.Late > 0)
            yield return $"{readings.Late:N0} copies of readings came after traffic.deadline, and do not count.";
    }

    private static IEnumerable<string> OfDeliveries(RunResult result, DeliveryTracker broadcasts)
    {
        int complete = result.Broadcasts.Complete;
        if (broadcasts.Missed > 0)
        {
            bool isMostlyIdle = result.Energy.Idle >= result.Energy.Spent / 2;
            if (result.Lifetime.Partition is { } partition && complete < partition * 0.98 && !isMostlyIdle)
            {
                yield return $"The partition lifetime of {partition:N0} is inflated, "
                    + "because sensors that hear nothing spend nothing.";
            }

            string count = complete == 0 ? "None" : $"Only {complete:N0}";
            yield return $"{count} of {broadcasts.Sent:N0} broadcasts were complete. "
                + "Latency and saved rebroadcasts count only the sensors that were reached.";
        }

        if (broadcasts.Late > 0)
            yield return $"{broadcasts.Late:N0} of the deliveries came after traffic.deadline, and do not count.";
    }

    private static IEnumerable<string> OfElections(RunResult result, BackboneTracker backbones)
    {
        bool hasTraffic = result.Broadcasts.Sent > 0;
        if (backbones.ElectionsOutOfEnergy > 0)
        {
            yield return "Sensors died in mid-election or could not pay for a frame, "
                + $"so {backbones.ElectionsOutOfEnergy:N0} of the elections never settled.";
        }
        else if (backbones.OpenElection is not null && backbones.Builds == 0 && hasTraffic)
        {
            yield return "The first election had not settled when the run ended.";
        }
        else if (result.Backbone is { Elections: 0, Builds: 0 } && hasTraffic)
        {
            yield return "The protocol has HasBackbone, but no sensor declared itself a relay with DeclareRole, "
                + "so no backbone was checked.";
        }
    }

    private static IEnumerable<string> OfRoles(RunResult result, BackboneTracker backbones, int maxSenders)
    {
        if (result.Backbone is null && backbones.Builds > 0)
        {
            yield return "Sensors declared roles, but the protocol's [Protocol] attribute lacks HasBackbone = true, "
                + "so no backbone was checked.";
        }

        bool hadOneFixedBackbone =
            result.Backbone is { Repairs: 0, Elections: 0 or 1 }
            && backbones is { Builds: 1, HasSentDuringElection: false, LateRelays: 0, OpenElection: null };
        if (hadOneFixedBackbone && maxSenders > backbones.CurrentRelays.Count)
        {
            yield return $"{maxSenders:N0} sensors transmitted one broadcast, "
                + $"though only {backbones.CurrentRelays.Count:N0} declared themselves relays.";
        }

        if (backbones.LateRelays > 0)
        {
            yield return $"{backbones.LateRelays:N0} relays finished only after their election had settled, as happens "
                + "when links break during one. The backbone's size leaves them out."
                + NameList.Affected(backbones.LateRelayIds);
        }
    }

    private static IEnumerable<string> OfTransmissions(RunResult result, DeliveryTracker broadcasts)
    {
        if (broadcasts.HeldBack > 0 && result.Backbone is not null)
        {
            yield return $"{broadcasts.HeldBack:N0} of the broadcasts waited at the source for an election, "
                + "so the figures depend on traffic.interval.";
        }

        if (broadcasts.NeverSent > 0)
            yield return $"{broadcasts.NeverSent:N0} of the broadcasts had not left the source by their deadline.";
        if (result.Frames.Data.Dropped > 0)
        {
            yield return $"Senders dropped {result.Frames.Data.Dropped:N0} of the data frames, "
                + "and saved rebroadcasts count dropped frames as saved.";
        }
    }
}
