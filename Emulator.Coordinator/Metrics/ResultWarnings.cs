using Emulator.Coordinator.Dynamics;
using Emulator.Coordinator.EnergyModels;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Runs;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones;
using Emulator.Nodes.Radio;

namespace Emulator.Coordinator.Metrics;

/// <summary>The ways in which a correct figure can still mislead, as sentences for the result.</summary>
internal static class ResultWarnings
{
    private const double PoorDelivery = 0.99;

    /// <summary>Where the scenario cannot have done what its author meant.</summary>
    public static IEnumerable<string> OfScenario(
        RunResult result,
        Scenario scenario,
        Network network,
        NetworkDynamics dynamics,
        bool hasFinalStates
    )
    {
        foreach (string warning in result.Topology.Warnings())
            yield return warning;
        if (
            result.Backbone is not null
            && !ProtocolCatalog.Describe(scenario.Protocol.GetType()).UsesOneWayLinks
            && network.Links.OneWayPairs > 0
        )
        {
            yield return $"{network.Links.OneWayPairs:N0} of the {network.Links.Pairs:N0} links go one way only, "
                + "and a backbone needs links that go both ways.";
        }

        var prices = new PriceList(scenario);
        if (network.Reachable > 1 && !Enumerable.Range(0, network.Count).Where(network.HasBattery).Any(IsAble))
            yield return "No battery is large enough to receive and forward a single broadcast. Raise energy.initial.";
        if (result.Ended != Ending.Interrupted && dynamics.Faults.Waiting.Count > 0)
            yield return $"The run ended before {dynamics.Faults.Waiting.Count:N0} of its faults had begun.";
        if (dynamics.Faults.WithoutTargets is [_, ..] misses)
            yield return $"These faults found no sensor to hit: {string.Join(", ", misses)}.";
        if (scenario.Checks.Delivery is not null && result is { Judged.Broadcasts: 0, Broadcasts.Sent: > 0 })
        {
            yield return "The delivery check judged no broadcast: each was too near a change of the network, "
                + "or under a fault that excuses it.";
        }

        if (scenario.Protocol is BackboneSettings { Tuning.MaxJitter: var jitter } && scenario.Radio.Mac != Mac.Ideal)
        {
            yield return $"To avoid collisions each relay waits up to {jitter}, which adds to the latency. "
                + $"Flooding does so with protocol.jitter={jitter}.";
        }

        RadioConfig radio = scenario.RadioRules(network.Links.HasLossyLinks);
        if (
            scenario.Protocol is BackboneSettings { Reliable: false }
            && (!radio.IsPerfect || scenario.Mobility is not null)
            && result.Broadcasts.DeliveryRatio is < PoorDelivery and var ratio
        )
        {
            yield return $"The backbone delivered only {Math.Floor(ratio * 10_000) / 100:0.##}%, and a broadcast that a "
                + "sensor misses is not sent again. To recover misses, set protocol.reliable=true.";
        }

        if (result.Judged.Backbones > 0 && 1 - scenario.Radio.Loss < scenario.Checks.MinPdr)
        {
            yield return "With this radio.loss no link delivers checks.min_pdr, "
                + "so the backbone check asked for no coverage.";
        }

        if (!hasFinalStates && scenario.Energy.IsChip)
        {
            yield return "The sensors could not be read at the end, so energy.idle lacks what each spent after its last "
                + "frame.";
        }

        bool IsAble(int sensor) =>
            prices.OfBroadcast(network.Model.Range(sensor)) is var (transmit, receive)
            && network.InitialEnergy(sensor, scenario.Energy) >= transmit + receive;
    }

    public static IEnumerable<string> OfRun(RunResult result, ResultCollector results)
    {
        DeliveryTracker broadcasts = results.Broadcasts;
        BackboneTracker backbones = results.Backbones;
        int unlistedViolations = results.Checks.UnlistedViolations;
        int sent = result.Broadcasts.Sent;
        int complete = result.Broadcasts.Complete;
        if (
            broadcasts.Missed > 0
            && result.Lifetime.Partition is { } partition
            && complete < partition * 0.98
            && result.Energy.Idle < result.Energy.Spent / 2
        )
        {
            yield return $"The partition lifetime of {partition:N0} is inflated, "
                + "because sensors that hear nothing spend nothing.";
        }

        if (broadcasts.Missed > 0)
        {
            yield return $"{(complete == 0 ? "None" : $"Only {complete:N0}")} of {sent:N0} broadcasts were complete. "
                + "Latency and saved rebroadcasts count only the sensors that were reached.";
        }

        if (broadcasts.Late > 0)
            yield return $"{broadcasts.Late:N0} of the deliveries came after traffic.deadline, and do not count.";

        if (backbones.ElectionsOutOfEnergy > 0)
        {
            yield return "Sensors died in mid-election or could not pay for a frame, "
                + $"so {backbones.ElectionsOutOfEnergy:N0} of the elections never settled.";
        }
        else if (backbones.OpenElection is not null && backbones.Builds == 0 && sent > 0)
        {
            yield return "The first election had not settled when the run ended.";
        }
        else if (result.Backbone is { Elections: 0, Builds: 0 } && sent > 0)
        {
            yield return "The protocol has HasBackbone, but no sensor declared itself a relay with DeclareRole, "
                + "so no backbone was checked.";
        }

        if (result.Backbone is null && backbones.Builds > 0)
        {
            yield return "Sensors declared roles, but the protocol's [Protocol] attribute lacks HasBackbone = true, "
                + "so no backbone was checked.";
        }

        if (
            result.Backbone is { Repairs: 0, Elections: 0 or 1 }
            && backbones is { Builds: 1, HasSentDuringElection: false, LateRelays: 0, OpenElection: null }
            && broadcasts.MaxSenders > backbones.CurrentRelays.Count
        )
        {
            yield return $"{broadcasts.MaxSenders:N0} sensors transmitted one broadcast, "
                + $"though only {backbones.CurrentRelays.Count:N0} declared themselves relays.";
        }

        if (backbones.LateRelays > 0)
        {
            yield return $"{backbones.LateRelays:N0} relays finished only after their election had settled, as happens "
                + "when links break during one. The backbone's size leaves them out.";
        }

        if (broadcasts.HeldBack > 0 && result.Backbone is not null)
        {
            yield return $"{broadcasts.HeldBack:N0} of the broadcasts waited at the source for an election, "
                + "so the figures depend on traffic.interval.";
        }

        if (broadcasts.NeverSent > 0)
            yield return $"{broadcasts.NeverSent:N0} of the broadcasts had not left the source by their deadline.";
        if (result.Frames.Data.Dropped > 0)
        {
            yield return $"{result.Frames.Data.Dropped:N0} of the data frames were dropped by their senders, "
                + "and saved rebroadcasts count those as saved.";
        }

        if (unlistedViolations > 0)
            yield return $"{unlistedViolations:N0} further violations are among the events only.";
    }
}
