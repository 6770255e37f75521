using Emulator.Coordinator.Settings;
using Emulator.Nodes.Api;
using Emulator.Nodes.Protocols.Backbones;
using Emulator.Nodes.Protocols.Backbones.Emcds;
using Emulator.Nodes.Radio;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Coordinator.Scenarios;

/// <summary>
/// Everything that determines a run's result, except sensors that the user places. Each property is the scenario key of
/// that name and has its default, which <c>wsnemu list</c> shows. Null means that the default depends on other keys.
/// </summary>
public sealed record Scenario
{
    [Setting("The version of this format.", Min = 1, Max = 1)]
    internal int Version { get; init; } = 1;

    [Setting("Every random draw follows from it.")]
    public long Seed { get; init; } = 1;

    [Setting("Where the sensors are, and who hears whom.")]
    public TopologySettings Topology { get; init; } = new();

    [Setting("How frames travel.")]
    public RadioSettings Radio { get; init; } = new();

    [Setting("What frames cost.")]
    public EnergySettings Energy { get; init; } = new();

    [Setting("What the sensors run. The keys after `name` are that protocol's own.")]
    public ProtocolSettings Protocol { get; init; } = new MebsSettings();

    [Setting("The broadcasts or readings that sensors send, and when the run ends.")]
    public TrafficSettings Traffic { get; init; } = new();

    [Setting("What the protocol is held to.")]
    public CheckSettings Checks { get; init; } = new();

    [Setting("What `wsnemu plan` computes.")]
    internal PlannerSettings Planner { get; init; } = new();

    [Setting("What `wsnemu hunt` tries.")]
    internal HuntSettings? Hunt { get; init; }

    [Setting("How sensors move. Without it they stay put.")]
    public MobilitySettings? Mobility { get; init; }

    [Setting("What goes wrong and when, such as {at: 95s, crash: [\"7\"], for: 30s}.")]
    public IReadOnlyList<FaultSettings> Faults { get; init; } = [];

    /// <summary>Whether a run must know who got each broadcast, and not only how many.</summary>
    internal bool TracksReceivers => Checks.Delivery is not null || Faults.Count > 0;

    /// <summary>Whether links come and go even with no fault.</summary>
    internal bool HasChangingLinks => Mobility is not null || Radio.FadingDb > 0 || Radio.FollowTrace == true;

    /// <summary>Validates the scenario, and fills in the defaults that depend on other keys.</summary>
    /// <param name="hasMeasuredLinks">Whether its topology file is a list of links.</param>
    /// <param name="hasOwnRanges">Whether its topology file gives each sensor a range.</param>
    /// <exception cref="ScenarioException">A value is out of range, or two keys contradict each other.</exception>
    internal Scenario Resolve(bool hasMeasuredLinks = false, bool hasOwnRanges = false)
    {
        if (!ProtocolCatalog.IsDescribed(Protocol))
        {
            throw new ScenarioException(
                "protocol",
                $"is a {Protocol.GetType().Name}, which has no [Protocol] attribute to name it."
            );
        }

        if (SettingKey.FindOutOfRange(this).FirstOrDefault() is ({ } key, var problem))
            throw new ScenarioException(key, problem);
        if (Protocol is BackboneSettings backbone && backbone.Tuning.FindContradiction() is var (tuningKey, conflict))
            throw new ScenarioException($"protocol.tuning.{tuningKey}", conflict);
        if (Topology.FollowMovement == false && Mobility?.File is not null)
            throw new ScenarioException("topology.follow_movement", "is false, but mobility.file moves the sensors.");
        bool hasRange = hasOwnRanges || Topology is { Range: not null } or { File: null };
        Scenario withRadio = this with { Radio = Radio.Resolve(hasMeasuredLinks, hasRange) };
        if (
            ProtocolCatalog.Describe(Protocol) is { NeedsSignalStrength: true } needy
            && withRadio.Radio.Model != RadioModel.Sinr
        )
        {
            throw new ScenarioException(
                "protocol.name",
                $"is `{needy.Name}`, which needs signal strength. Only `radio.model: sinr` has that."
            );
        }

        return withRadio with
        {
            Topology = LinkBudget.WithDerivedRange(withRadio).Resolve(),
            Energy = Energy.Resolve(Traffic, Radio.Mac),
            Traffic = Traffic.Resolve(stopsAtViolation: Checks.OnViolation == OnViolation.Stop),
            Mobility = Mobility?.Resolve(),
        };
    }

    /// <summary>The share of idle time for which a radio listens.</summary>
    internal decimal IdleOnShare =>
        Radio.CheckInterval is { } interval ? (decimal)LowPowerListening.IdleShare(interval) : Energy.DutyCycle ?? 1;

    /// <param name="hasWeakLinks">Whether a link can lose frames by itself.</param>
    /// <param name="hasLossyRadio">Whether the topology file describes a kind of radio that loses frames.</param>
    internal RadioConfig ToRadioConfig(bool hasWeakLinks, bool hasLossyRadio = false) =>
        new(
            Radio.Mac,
            Radio.Latency,
            Radio.Jitter,
            IsPerfect: !hasWeakLinks
                && Radio
                    is { UsesAirtime: false, Loss: 0, Jitter.Microseconds: 0, HasNoise: false, FollowTrace: not true }
                && Faults.All(fault => fault is { Jam: null, Loss: null, Duplicate: null, Delay: null }),
            Fragments: Radio.UsesAirtime || Energy.IsChip,
            IsLossy: hasLossyRadio || Radio.Loss > 0 || Radio.HasNoise,
            CheckInterval: Radio.CheckInterval ?? SimTime.Zero,
            IdleOnShare: (double)IdleOnShare
        );
}
