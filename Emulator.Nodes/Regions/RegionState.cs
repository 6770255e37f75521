using Emulator.Nodes.Api;
using Emulator.Nodes.Frames;
using Emulator.Nodes.Messages;
using Emulator.Nodes.Radio.Medium;
using Emulator.Nodes.Radio.Phy;

namespace Emulator.Nodes.Regions;

/// <summary>The state that a region's sensors share. A sensor may touch it only during its own step.</summary>
internal sealed class RegionState(RegionPlan plan)
{
    public RegionPlan Plan { get; } = plan;

    public RunConfig Config { get; } = plan.Config;

    public SimTime Lookahead { get; } = plan.Config.Radio.Lookahead;

    public SimTime MaxHopDelay { get; } = plan.Config.Radio.MaxHopDelay;

    public PhyConfig PhyConfig { get; } = plan.Config.Radio.Phy;

    public long MaxFramesPerWindow { get; } =
        ProtocolContract.MaxFramesPerWindow(plan.Config.Radio.Lookahead, plan.Config.Interval);

    public RadioRng Rng { get; } = new(plan.Config.Seed);

    public ChannelConditions Conditions { get; set; }

    /// <summary>The faults that hit sensors at the last horizon, by slot.</summary>
    public ILookup<int, SensorFault> Faults { get; set; } = Array.Empty<SensorFault>().ToLookup(_ => 0);

    public RadioMedium Medium { get; } = new(plan.Links, plan.Regions);

    public Inboxes Inboxes { get; } = new(plan.Sensors.Length, keepsPrrs: !plan.Config.Radio.IsPerfect);

    public WakeupQueue Wakeups { get; } = new(plan.Sensors.Length);

    public FrameMeter Meter { get; } = new(plan.Config.PayloadBytes, plan.Config.Radio.BytesOnAir);

    public RegionReportBuilder Report { get; } = new(plan.Config);
}
