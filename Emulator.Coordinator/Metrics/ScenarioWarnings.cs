using Emulator.Coordinator.EnergyModels;
using Emulator.Coordinator.Faults;
using Emulator.Coordinator.Results;
using Emulator.Coordinator.Scenarios;
using Emulator.Coordinator.Settings;
using Emulator.Coordinator.Topologies;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones;

namespace Emulator.Coordinator.Metrics;

/// <summary>Warns where a scenario has probably not done what its author meant.</summary>
internal sealed class ScenarioWarnings(Scenario scenario, Network network, RunResult result)
{
    private const double PoorDelivery = 0.99;
    private const double ManyDrops = 0.1;

    public IEnumerable<string> Find(FaultSchedule faults, bool hasFinalStates) =>
        [
            .. OfTraffic(),
            .. OfNetwork(),
            .. OfFaults(faults),
            .. OfProtocol(),
            .. OfChecks(),
            .. OfEnergy(hasFinalStates),
        ];

    private IEnumerable<string> OfTraffic()
    {
        if (result.Ended != Ending.MaxTime)
            yield break;
        if (scenario.Traffic.LimitWarning() is { } warning)
            yield return warning;
        if (result.Broadcasts.Sent == 0)
        {
            yield return scenario.Traffic switch
            {
                { Collects: true } => "No reading was made, because traffic.max_time is shorter than two intervals.",
                { HasRandomGaps: true } => "No broadcast was sent, because the first was due after traffic.max_time.",
                _ => "No broadcast was sent, because traffic.max_time is shorter than traffic.interval.",
            };
        }
    }

    private IEnumerable<string> OfNetwork()
    {
        foreach (string warning in result.Topology.Warnings(network))
            yield return warning;
        if (
            scenario.Radio is { ReferenceLossDb: null, PathLossExponent: not null } radio
            && (radio.TxPowerDbm is not (null or 0) || radio.NoiseDbm is not (null or RadioSettings.DefaultNoiseDbm))
        )
        {
            yield return "The range fixes the links, so radio.tx_power_dbm and radio.noise_dbm do not change them. "
                + "To let them, give radio.reference_loss_db in place of a range.";
        }

        if (network.Deployment.Trace?.End is { } end && result.VirtualTimeS > end.Seconds)
        {
            yield return $"The trace ends at {SettingText.Of(end.Seconds)} s of virtual time. "
                + "From then on each link kept its last value.";
        }

        bool usesOneWayLinks = ProtocolCatalog.Describe(scenario.Protocol).UsesOneWayLinks;
        if (result.Backbone is not null && !usesOneWayLinks && network.Links.OneWayPairs > 0)
            yield return OneWayLinkWarning.Of(network);

        if (network.Participants > 1 && !CanAnySensorRelay())
            yield return "No battery is large enough to receive and forward a single broadcast. Raise energy.initial.";
    }

    private bool CanAnySensorRelay()
    {
        var prices = new PriceList(scenario);
        return Enumerable
            .Range(0, network.Count)
            .Where(network.HasBattery)
            .Any(sensor =>
            {
                var (transmit, receive) = prices.OfBroadcast(network.Model.Range(sensor));
                return network.InitialEnergy(sensor, scenario.Energy) >= transmit + receive;
            });
    }

    private IEnumerable<string> OfFaults(FaultSchedule faults)
    {
        IReadOnlyCollection<Fault> waiting = result.Ended == Ending.Interrupted ? [] : faults.Waiting;
        if (waiting.Count(fault => fault.Occurrence is null or 1) is > 0 and var unbegun)
            yield return $"The run ended before {unbegun:N0} of its faults had begun.";
        foreach (Fault fault in waiting.Where(fault => fault.Occurrence > 1).OrderBy(fault => fault.Number))
            yield return $"The run ended after only {fault.Occurrence - 1:N0} of fault {fault.Number}'s `times`.";
        if (result.Ended != Ending.Interrupted && faults.Absent.Count() is > 0 and var absent)
            yield return $"The run ended before {absent:N0} of its sensors had joined.";
        if (faults.WithoutTargets.Count > 0)
        {
            string numbers = NameList.Of(faults.WithoutTargets.Select(number => $"{number}"));
            yield return $"These faults found no sensor to hit: {numbers}.";
        }

        if (faults.HasLimitedDrift)
            yield return "Overlapping clock faults add up to a drift below -0.9, and were limited to that.";
    }

    private IEnumerable<string> OfProtocol()
    {
        if (scenario.Traffic.Collects)
            yield break;
        if (scenario.Protocol is not BackboneSettings backbone)
        {
            FrameCounts data = result.Frames.Data;
            if (scenario.Radio.CheckInterval is { } interval && data.Dropped > ManyDrops * (data.Sent + data.Dropped))
            {
                yield return $"{data.Dropped:N0} of {data.Sent + data.Dropped:N0} data frames were dropped. "
                    + $"Under lpl a frame fills the channel for {interval}, "
                    + "so a protocol's random waits should be many times that.";
            }

            yield break;
        }

        if (scenario.Radio.UsesAirtime)
        {
            SimTime jitter = backbone.Tuning.DataJitter(scenario.Radio.CheckInterval);
            yield return $"To avoid collisions each relay waits up to {jitter}, which adds to the latency. "
                + $"Flooding does so with protocol.jitter={jitter}.";
        }

        bool canLoseFrames =
            !scenario.ToRadioConfig(network.Links.HasLossyLinks).IsPerfect || scenario.Mobility is not null;
        if (!backbone.Reliable && canLoseFrames && result.Broadcasts.DeliveryRatio is < PoorDelivery and var ratio)
        {
            yield return $"The backbone delivered only {Math.Floor(ratio * 10_000) / 100:0.##}%, and a broadcast "
                + "that a sensor misses is not sent again. To recover misses, set protocol.reliable=true.";
        }
    }

    private IEnumerable<string> OfChecks()
    {
        if (result.Judged.Backbones > 0 && 1 - scenario.Radio.Loss < scenario.Checks.MinPdr)
        {
            yield return "With this radio.loss no link delivers checks.min_pdr, "
                + "so the backbone check asked for no coverage.";
        }
    }

    private IEnumerable<string> OfEnergy(bool hasFinalStates)
    {
        if (scenario.Energy.DutyCycle is < 1 and var dutyCycle)
        {
            yield return $"energy.duty_cycle is {SettingText.Of(dutyCycle)}, but a sleeping radio still hears "
                + "every frame at once, and no sender pays for waking it. Lifetime, delivery and latency are better "
                + "than a real low-power MAC would give. For one, set radio.mac=lpl in its place.";
        }

        if (!hasFinalStates && scenario.Energy.IsChip)
        {
            yield return "The sensors could not be read at the end, "
                + "so energy.idle lacks what each spent after its last frame.";
        }
    }
}
