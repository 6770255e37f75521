using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Regions;

/// <summary>All of a region's state outside its sensors. A sensor may touch it only during its own turn.</summary>
internal sealed class RegionState(RegionPlan plan)
{
    public RegionPlan Plan { get; } = plan;

    public RunConfig Config { get; } = plan.Config;

    public SimTime Lookahead { get; } = plan.Config.Radio.Lookahead;

    /// <summary>Far above any protocol's need, with room for all the broadcasts that one window can hold.</summary>
    public long MaxFramesPerStep { get; } =
        1000 + (10 * (plan.Config.Radio.Lookahead.Microseconds / plan.Config.Interval.Microseconds));

    public RadioRng Rng { get; } = new(plan.Config.Seed);

    public ChannelConditions Conditions { get; set; }

    /// <summary>What faults did at the last horizon, by slot.</summary>
    public ILookup<int, SensorFault> Faults { get; set; } = Array.Empty<SensorFault>().ToLookup(_ => 0);

    public RadioMedium Medium { get; } = new(plan.Links, plan.Regions);

    public Inboxes Inboxes { get; } = new(plan.Sensors.Length, keepsPrrs: !plan.Config.Radio.IsPerfect);

    public WakeupQueue Wakeups { get; } = new(plan.Sensors.Length);

    public FrameMeter Meter { get; } = new(plan.Config.PayloadBytes, plan.Config.Radio.BytesOnAir);

    public RegionReportBuilder Report { get; } = new(plan.Config);
}
